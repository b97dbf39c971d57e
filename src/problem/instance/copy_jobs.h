/* Makes an instance of jobs that other instances of the same shop have. */
#ifndef JS_PROBLEM_INSTANCE_COPY_JOBS_H
#define JS_PROBLEM_INSTANCE_COPY_JOBS_H

#include "problem/instance/instance.h"

/* A job's numbers in two instances. */
typedef struct {
    uint32_t from;
    uint32_t to;
} js_job_move;

/* Jobs that have been copied from one instance, in its order. Starts as {from}. Free its items. */
typedef struct {
    const js_instance *from;
    js_job_move *items;
    size_t count;
    size_t capacity;
    bool has_outlooks; /* `from` has planned them, and they hold for the copies too */
} js_job_moves;

/* Lists a job that is yet to be copied. Sort the list if it does not come after the others. */
bool js_job_moves_add(js_job_moves *moves, uint32_t job, js_error *error);
void js_job_moves_sort(js_job_moves *moves);

/* Adds what the listed jobs take up. */
void js_job_moves_measure(const js_job_moves *moves, js_instance_capacity *capacity);

/* JS_NO_JOB for a job that is not listed, and for JS_NO_JOB. */
uint32_t js_moved_job(const js_job_moves *moves, uint32_t job);

/* An empty instance that allows details, and constraints if asked to. */
js_instance *js_instance_create_detailed(js_instance_capacity capacity, const js_shop *shop,
                                         bool has_constraints, js_error *error);

/* Empties such an instance, to be filled again. */
void js_instance_clear(js_instance *instance);

/* Appends the jobs of both lists to such an instance, merged by release, with the links between the
 * jobs of each list. It fills in their new numbers. `later` may be NULL. */
bool js_instance_copy_jobs(js_instance *instance, js_job_moves *moves, js_job_moves *later,
                           js_error *error);

#endif

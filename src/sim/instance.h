/* An instance is a list of jobs for a shop, in order of release, with everything that does not
 * depend on the policy worked out beforehand. Once built it is only read, so threads share it. */
#ifndef JS_SIM_INSTANCE_H
#define JS_SIM_INSTANCE_H

#include "base/error.h"
#include "rule/decision.h"

#include <stddef.h>

enum {
    JS_MAX_MACHINES = 65000,
    JS_MAX_JOB_OPERATIONS = 65000,
    JS_MAX_CANDIDATES = 2000000000, /* over the whole instance */
};

/* Times, due dates and weights stay below this, so that no sum of them overflows. */
#define JS_MAX_TIME 1e15

typedef struct {
    double release;
    uint32_t first_operation;
    uint32_t first_candidate;
} js_job;

/* Which jobs count, and when a run gives up. A finite instance measures all and never gives up. */
typedef struct {
    size_t warmup_jobs;
    size_t measured_jobs;
    size_t max_jobs_in_shop;
    size_t max_arrivals;
} js_run_limits;

typedef struct {
    size_t machine_count;
    size_t job_count;
    size_t operation_count;
    size_t candidate_count;
    size_t flexibility;       /* the most candidates that one operation has */
    js_job *jobs;             /* one more than job_count: the last is released at infinity */
    js_operation *operations; /* job by job */
    js_candidate *candidates;
    size_t *machine_demand; /* for each machine, the operations that it is a candidate for */

    js_run_limits limits;
    bool endless; /* these are only the first jobs of a stream that goes on */

    /* As a file gave them; NULL when jobs and machines are just numbered from 1. */
    char **job_names;
    char **machine_names;
    size_t first_operation_number;
} js_instance;

typedef struct {
    size_t machines;
    size_t jobs;
    size_t operations;
    size_t candidates;
} js_instance_capacity;

/* An empty finite instance. Fill it job by job, within its capacity: add a job's operations in
 * order, then end the job. */
js_instance *js_instance_create(js_instance_capacity capacity, js_error *error);
void js_instance_destroy(js_instance *instance);

/* The candidates are distinct machines in any order. Returns their mean time. */
double js_instance_add_operation(js_instance *instance, const js_candidate *candidates,
                                 size_t count);

/* Releases must not decrease from one job to the next. */
void js_instance_end_job(js_instance *instance, double release, double due, double weight);

#endif

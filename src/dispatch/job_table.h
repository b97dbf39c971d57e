/* The jobs of a live shop. They are kept as an instance, so that rules read them as they do in a
 * simulation. Jobs that have left stay until it is full; then the rest move to a new one. */
#ifndef JS_DISPATCH_JOB_TABLE_H
#define JS_DISPATCH_JOB_TABLE_H

#include "dispatch/due_dates.h"
#include "jitshop/dispatcher.h"
#include "problem/instance/copy_jobs.h"

/* A job's number is its place in the order of release. {0} may be destroyed. */
typedef struct {
    js_instance *instance;
    js_instance_capacity capacity;
    js_interner ids;
    uint32_t *id_of_job;
    uint32_t *job_of_id; /* the latest that had it */
    js_unpassed *unpassed;
} js_job_table;

/* A job that is about to join. */
typedef struct {
    const char *id;
    double release;
    double due;
    double weight;
    js_job_detail detail;
    double size;
    const js_candidate *candidates;  /* operation by operation */
    const js_attributes *attributes; /* of those */
    size_t candidate_count;
    const uint16_t *counts; /* of each operation's candidates */
    size_t operation_count;
} js_job_draft;

bool js_job_table_has_room(const js_job_table *job_table, const js_job_draft *job);

/* Makes `next` a job table of the listed jobs of `job_table`, with ample room for `job` and more.
 */
bool js_job_table_renew(js_job_table *next, const js_job_table *job_table, js_job_moves *moves,
                        const js_shop *shop, const js_job_draft *job, js_error *error);

/* Returns its number; or JS_NO_JOB when out of memory. */
uint32_t js_job_table_add(js_job_table *job_table, const js_job_draft *job);

void js_job_table_destroy(js_job_table *job_table);

/* The latest job with this id, which may have left; or JS_NO_JOB. */
uint32_t js_job_table_find(const js_job_table *job_table, const char *id);

/* Call before anything reads its jobs' due dates or weights. */
static inline void js_job_table_settle(const js_job_table *job_table) {
    js_pass_due_dates_down(job_table->unpassed, job_table->instance);
}

static inline const char *js_job_table_id(const js_job_table *job_table, uint32_t job) {
    return job == JS_NO_JOB ? NULL : js_interner_key(&job_table->ids, job_table->id_of_job[job]);
}

#endif

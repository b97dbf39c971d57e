/* The jobs of a live shop. They are kept as an instance, so that rules read them as they do in a
 * simulation. Jobs that have left stay until it is full; then the rest move to a new one. */
#ifndef JS_DISPATCH_ROSTER_H
#define JS_DISPATCH_ROSTER_H

#include "base/interner.h"
#include "jitshop/dispatcher.h"
#include "sim/instance.h"

#define JS_NO_JOB UINT32_MAX

typedef struct {
    jitshop_job_stage stage;
    uint32_t id;   /* in the roster's ids */
    uint32_t done; /* operations that are finished */
    /* Where it is queued or running. While it waits: where its last operation has just finished,
     * or else the machine count. */
    uint32_t machine;
    uint32_t moved_to; /* its number in the next roster */
} js_live_job;

/* A job's number is its place in the order of release. {0} may be destroyed. */
typedef struct {
    js_instance *instance;
    js_instance_capacity capacity;
    js_live_job *jobs;
    uint32_t *job_of_operation;
    js_interner ids;
    uint32_t *job_of_id; /* the latest that had it */
} js_roster;

/* A job that is about to join. */
typedef struct {
    const char *id;
    double release;
    double due;
    double weight;
    const js_candidate *candidates; /* operation by operation */
    size_t candidate_count;
    const uint16_t *counts; /* of each operation's candidates */
    size_t operation_count;
} js_job_draft;

bool js_roster_has_room(const js_roster *roster, const js_job_draft *job);

/* Makes `next` a roster of the jobs that are still there, with ample room for `job` and more.
 * `roster` may have no instance yet. */
bool js_roster_renew(js_roster *next, js_roster *roster, size_t machines, const js_job_draft *job,
                     js_error *error);

/* Adds it as waiting, and returns its number; or JS_NO_JOB when out of memory. */
uint32_t js_roster_add(js_roster *roster, const js_job_draft *job);

void js_roster_destroy(js_roster *roster);

/* JS_NO_JOB unless it is in the shop. */
uint32_t js_roster_find(const js_roster *roster, const char *id);

static inline const char *js_roster_id(const js_roster *roster, uint32_t job) {
    return job == JS_NO_JOB ? NULL : js_interner_key(&roster->ids, roster->jobs[job].id);
}

/* The first that is not finished. */
static inline const js_operation *js_roster_operation(const js_roster *roster, uint32_t job) {
    const js_instance *instance = roster->instance;
    return instance->operations + instance->jobs[job].first_operation + roster->jobs[job].done;
}

static inline uint32_t js_roster_job_of(const js_roster *roster, const js_operation *operation) {
    return operation ? roster->job_of_operation[operation - roster->instance->operations]
                     : JS_NO_JOB;
}

/* NULL if the machine cannot do the job's present operation. */
const js_candidate *js_roster_candidate(const js_roster *roster, uint32_t job, uint32_t machine);

#endif

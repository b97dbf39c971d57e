/* The jobs of a live shop. They are kept as an instance, so that rules read them as they do in a
 * simulation. Jobs that have left stay until it is full; then the rest move to a new one. */
#ifndef JS_DISPATCH_JOB_TABLE_H
#define JS_DISPATCH_JOB_TABLE_H

#include "jitshop/dispatcher.h"
#include "sim/shop_state.h"

typedef struct {
    uint32_t id;       /* in the roster's ids */
    uint32_t moved_to; /* its number in the next roster */
} js_roster_entry;

/* A job's number is its place in the order of release. {0} may be destroyed. */
typedef struct {
    js_instance *instance;
    js_instance_capacity capacity;
    js_live_job *jobs;
    js_roster_entry *entries;
    js_interner ids;
    uint32_t *job_of_id; /* the latest that had it */
} js_roster;

/* A job that is about to join. */
typedef struct {
    const char *id;
    double release;
    double due;
    double weight;
    js_job_detail detail;
    const js_candidate *candidates; /* operation by operation */
    const double *setups;           /* of those */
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
    return job == JS_NO_JOB ? NULL : js_interner_key(&roster->ids, roster->entries[job].id);
}

#endif

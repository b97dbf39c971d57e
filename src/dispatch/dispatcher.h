/* A dispatcher's state: a shop state, with names, memory that grows, and checks on what it is told.
 * Times count from `start`. */
#ifndef JS_DISPATCH_DISPATCHER_H
#define JS_DISPATCH_DISPATCHER_H

#include "base/arena.h"
#include "dispatch/job_table.h"
#include "dispatch/verdicts.h"
#include "eval/code_cache.h"
#include "sim/state/updates.h"

/* The latest line with a `sequence`, so that it can be answered again if it comes again. */
typedef struct {
    size_t sequence;
    uint64_t hash;  /* of its content */
    js_text answer; /* empty if there was none yet */
} js_numbered_line;

struct jitshop_dispatcher {
    js_code_cache *code;
    js_shop_state state;
    js_block arrays; /* the state's */
    js_shop *shop;
    js_job_table job_table;
    bool has_linked; /* an assembly was released since it took its shop or its state */
    double start;
    double told_time;   /* the shop state's `now`, on the caller's clock */
    double longest_gap; /* between events; the clock never goes back, so a wild time is costly */
    js_numbered_line numbered;
    js_verdicts verdicts;
    size_t torn_line;        /* these two are kept for jitshop/notes.h */
    const char *event_notes; /* NULL before the first event */

    /* Working memory. Releasing a job reserves all that later events and decisions need. */
    size_t *last_named; /* for each machine, its latest operation by `operations_checked` */
    jitshop_decision *decisions;
    size_t decision_capacity;
    js_candidate *candidates;
    size_t candidate_capacity;
    js_attributes *attributes; /* of those */
    size_t attribute_capacity;
    uint16_t *counts;
    size_t count_capacity;
    size_t operations_checked;
};

typedef struct {
    const js_policy *policy; /* its ready code, if it has any, stays borrowed */
    js_engine engine;
    uint64_t seed;
} js_dispatch_settings;

/* JSON may give numbers that the public structs have no field for. */
typedef struct {
    jitshop_job_details given;
    const js_attributes *numbers; /* NULL, or each candidate's, in place of the public ones */
    double origin;                /* the shop's time 0 on the clock of their moments */
} js_job_details;

/* Its shop has no features yet. */
jitshop_dispatcher *js_dispatcher_create(js_dispatch_settings settings, const char *const *machines,
                                         size_t machine_count, double start, js_error *error);

/* jitshop/dispatcher.h describes these six. */
void js_dispatcher_destroy(jitshop_dispatcher *d);
bool js_dispatcher_tell(jitshop_dispatcher *d, const jitshop_event *event,
                        const js_job_details *details, js_error *error);
size_t js_dispatcher_decide(jitshop_dispatcher *d, const jitshop_decision **decisions);
double js_dispatcher_wake_time(const jitshop_dispatcher *d);
jitshop_job_status js_dispatcher_job(const jitshop_dispatcher *d, const char *job);
jitshop_machine_status js_dispatcher_machine(const jitshop_dispatcher *d, size_t index);

/* From now on. It borrows what the settings do. Fails if their arrivals do not suit the shop. */
bool js_dispatcher_use_rollouts(jitshop_dispatcher *d, const js_rollout_settings *settings,
                                size_t threads, js_error *error);

/* As js_state_decide, but with any rollouts. */
size_t js_dispatcher_run_pass(jitshop_dispatcher *d);

/* Takes over a shop with the same machines, also on failure, which changes nothing. Work so far
 * counts under the old one. */
bool js_dispatcher_adopt_shop(jitshop_dispatcher *d, js_shop *shop, js_error *error);

/* Forgets the families that no job, machine or set-up table has. */
void js_dispatcher_drop_families(jitshop_dispatcher *d);

/* Lays the shop state out anew, for a job table and a shop that are the dispatcher's or about to
 * be. `moves` is NULL if the job table stays. On failure nothing has changed. */
bool js_dispatcher_lay_out(jitshop_dispatcher *d, const js_job_table *job_table,
                           const js_job_moves *moves, const js_shop *shop, js_error *error);

/* JS_NO_JOB unless it is in the shop. */
static inline uint32_t js_dispatcher_find_job(const jitshop_dispatcher *d, const char *id) {
    uint32_t job = js_job_table_find(&d->job_table, id);
    return job == JS_NO_JOB || d->state.jobs[job].stage == JS_ABSENT ? JS_NO_JOB : job;
}

/* Whether a row of a queue is that of a job which any of several machines may still pull. */
static inline bool js_dispatcher_is_shared(const jitshop_dispatcher *d, const js_waiting *row) {
    return d->state.jobs[js_state_job_of(&d->state, row->operation)].stage == JS_SHARED;
}

static inline void js_dispatcher_advance(jitshop_dispatcher *d, double time) {
    d->state.now = time - d->start;
    d->told_time = time;
}

/* `what` is "job", "machine" or "family". */
bool js_check_name(const char *name, const char *what, js_error *error);

/* An error suggests the nearest name. */
bool js_dispatcher_find_machine(const jitshop_dispatcher *d, const char *name, uint32_t *machine,
                                js_error *error);

/* As js_shop_find, and an error says how to add the machine. */
bool js_dispatcher_find(const jitshop_dispatcher *d, const char *name, uint32_t *room,
                        js_machine_list *found, js_error *error);

static inline const char *js_dispatcher_machine_name(const jitshop_dispatcher *d,
                                                     uint32_t machine) {
    return js_interner_key(&d->shop->machine_names, machine);
}

/* The id of the job that has this operation; NULL for NULL. */
static inline const char *js_dispatcher_id_of(const jitshop_dispatcher *d,
                                              const js_operation *operation) {
    return js_job_table_id(&d->job_table, js_state_job_of(&d->state, operation));
}

/* In its job, from 1. */
static inline size_t js_dispatcher_number_of(const jitshop_dispatcher *d,
                                             const js_operation *operation) {
    return js_operation_number(d->state.instance, js_state_job_of(&d->state, operation),
                               (size_t)(operation - d->state.queues.operations));
}

/* The name of a member that the machine holds; NULL past the last. */
const char *js_dispatcher_member(const jitshop_dispatcher *d, uint32_t machine, size_t index);

/* For a change of shop. The first changes nothing, and the second follows once the new shop is the
 * dispatcher's. */
bool js_dispatcher_check_resources(const jitshop_dispatcher *d, const js_shop *shop,
                                   js_error *error);
void js_dispatcher_carry_resources(jitshop_dispatcher *d, const js_shop *old);

/* Checks the event's job, and adds it to the job table and nowhere else. `release` and `due` count
 * from the start, and stand in for the event's times. On failure it returns JS_NO_JOB, and nothing
 * has changed that a caller could see. */
uint32_t js_dispatcher_admit(jitshop_dispatcher *d, const jitshop_event *event,
                             const js_job_details *details, double release, double due,
                             js_error *error);

#endif

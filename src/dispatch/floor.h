/* A dispatcher's state, and the moves of jobs on it. The shop in it is the simulator's own; what
 * is added is for a world that does not keep to the plan. Times count from `start`. */
#ifndef JS_DISPATCH_FLOOR_H
#define JS_DISPATCH_FLOOR_H

#include "dispatch/roster.h"
#include "eval/code_cache.h"
#include "sim/shop.h"

/* What a live machine has beyond js_machine. */
typedef struct {
    double queued_work;
    double paused_work; /* while it is down: what is left of the operation in process */
    uint32_t advised;   /* the job that it was told to start, or JS_NO_JOB */
    bool stirred;       /* it may need advice at the next decision */
    bool listed;        /* among the starters of the decision under way */
    size_t queue_capacity;
    size_t
        last_named; /* the latest operation, by `operations_checked`, that had it as a candidate */
} js_station;

struct jitshop_dispatcher {
    js_code_cache *code;
    js_shop shop;
    js_roster roster;
    double start;
    double now;
    double told_time;   /* `now`, on the caller's clock */
    double longest_gap; /* between events; the clock never goes back, so a wild time is costly */

    uint32_t machine_count;
    js_interner machine_names;
    js_station *stations;
    bool *down;
    uint32_t down_count;

    /* Jobs to route, in the simulator's order: by the machine they left, then by release. */
    uint32_t *waiting;
    size_t waiting_count;
    size_t waiting_capacity;

    /* Working memory. Releasing a job reserves all that later events and decisions need. */
    jitshop_decision *decisions;
    size_t decision_capacity;
    uint32_t *starters;
    js_candidate *candidates; /* room for at least every machine */
    size_t candidate_capacity;
    uint16_t *counts;
    size_t count_capacity;
    size_t operations_checked;
};

typedef struct {
    const js_policy *policy; /* its ready code, if it has any, stays borrowed */
    js_engine engine;
    uint64_t seed;
} js_dispatch_settings;

jitshop_dispatcher *js_dispatcher_create(js_dispatch_settings settings, const char *const *machines,
                                         size_t machine_count, double start, js_error *error);

/* `what` is "job" or "machine". */
bool js_check_name(const char *name, const char *what, js_error *error);

/* An error suggests the nearest name. */
bool js_floor_find_machine(const jitshop_dispatcher *d, const char *name, uint32_t *machine,
                           js_error *error);

static inline const char *js_floor_machine_name(const jitshop_dispatcher *d, uint32_t machine) {
    return js_interner_key(&d->machine_names, machine);
}

/* Moves the clock on, and with it the plans of machines that are behind. */
void js_floor_advance(jitshop_dispatcher *d, double time);

/* Only marks it; it must be in the other state. */
void js_floor_set_down(jitshop_dispatcher *d, uint32_t machine, bool down);

/* Makes a job wait to be routed. `left` is as js_live_job.machine says. */
void js_floor_await_route(jitshop_dispatcher *d, uint32_t job, uint32_t left);

/* Puts a job that is nowhere into a queue, whose free_at must already count it. */
void js_floor_enqueue(jitshop_dispatcher *d, uint32_t job, js_candidate chosen, double joined);

/* Takes a job from wherever it is, and leaves it absent. */
void js_floor_withdraw(jitshop_dispatcher *d, uint32_t job);

/* Starts a job that is queued anywhere or waiting, on an idle machine. It has run for `age`
 * already. */
void js_floor_start(jitshop_dispatcher *d, uint32_t job, js_candidate chosen, double age);

#endif

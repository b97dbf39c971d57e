/* Tries dispatch lists, or a policy, in futures that are drawn from a snapshot. All that are tried
 * together meet the same futures, and the threads change no bit. */
#ifndef JS_ROBUST_LIST_TRIALS_H
#define JS_ROBUST_LIST_TRIALS_H

#include "base/stop.h"
#include "problem/scenario/scenario.h"
#include "robust/dispatch_list.h"
#include "sim/future/drawn_future.h"
#include "sim/run/run.h"

/* All borrowed. */
typedef struct {
    const js_snapshot *snapshot; /* of a shop that pulls, unless only its own policy is tried */
    const js_scenario *arrivals; /* for its shop, or NULL */
    double horizon; /* the orders that a future brings, for each in the shop or for each machine */
    /* NULL, or for each of the snapshot's operations NaN or the key that it has in any list. */
    const double *fixed_keys;
    uint64_t seed;
    size_t threads;
    const js_stop *stop;
} js_trial_settings;

/* One run. Jobs and operations have the future's numbers. */
typedef struct {
    size_t future; /* counted from the first of the call */
    size_t list;
    const js_drawn_future *drawn;
    const js_placement *schedule;
    js_tally tally;
} js_trial;

/* Calls for different futures come from different threads. */
typedef void js_trial_fn(const js_trial *trial, void *context);

typedef struct js_list_trials js_list_trials;

js_list_trials *js_trials_create(const js_trial_settings *settings, js_error *error);
void js_trials_destroy(js_list_trials *trials);

/* What is tried in a number of futures that have not come before. A list without entries stands for
 * the snapshot's own policy. */
typedef struct {
    size_t futures;
    const js_dispatch_list *lists;
    size_t list_count; /* for each future */
    size_t stride;     /* from one future's lists to the next one's; 0 if all have the same */
    js_trial_fn *on_trial;
    void *context;
} js_trial_round;

bool js_try_lists(js_list_trials *trials, const js_trial_round *round, js_error *error);

/* The runs so far. */
size_t js_trial_count(const js_list_trials *trials);

/* The future's number for the first operation of one of the snapshot's jobs. */
static inline uint32_t js_first_in_future(const js_drawn_future *drawn, size_t job) {
    return drawn->jobs->jobs[drawn->known.items[job].to].first_operation;
}

#endif

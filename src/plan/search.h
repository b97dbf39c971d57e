/* What the planner's searches share. Each runs several chains side by side, in rounds. Chains meet
 * only between rounds, so with a budget of evaluations the threads cannot change the result. */
#ifndef JS_PLAN_SEARCH_H
#define JS_PLAN_SEARCH_H

#include "base/random.h"
#include "base/stop.h"
#include "plan/goal.h"
#include "problem/scenario/scenario.h"
#include "rule/compiler.h"

#include <pthread.h>

typedef struct {
    double share_done;
    size_t evaluations;
    double best; /* in the objective; infinity before the first plan */
} js_plan_progress;

/* Returns false to stop. */
typedef bool js_plan_progress_fn(const js_plan_progress *progress, void *context);

typedef struct {
    const js_order_book *book;
    const js_goal *goal;
    const js_scenario *arrivals; /* the orders that are still to come, or NULL */
    js_engine engine;
    size_t threads;
    size_t chains;
    uint64_t seed;

    /* It ends with whichever is used up first. */
    double seconds;          /* or infinity */
    size_t most_evaluations; /* or SIZE_MAX */
    double started;
    size_t evaluations;
    size_t stage_limit;               /* if not 0, a stage has no more evaluations */
    js_stop stop;                     /* its deadline is at the end of the seconds */
    atomic_bool is_stopped;           /* by on_progress */
    js_plan_progress_fn *on_progress; /* optional */
    void *context;
    pthread_t caller; /* the thread that may call it */
    double next_report;

    js_plan_step *best;
    js_plan_value value;
    js_plan_value bound; /* no plan is better in either part */
} js_search;

/* One chain's part of a round. */
typedef struct {
    double share; /* of the stage that is done, from 0 to 1 */
    double deadline;
    size_t most;
    size_t done;
    js_search *search;
} js_chain_turn;

/* Counts one more evaluation, if there is room for it. Cheap ones share a look at the clock. */
bool js_turn_goes_on(js_chain_turn *turn, bool is_cheap);

typedef struct {
    bool (*run_chain)(void *context, size_t chain, js_chain_turn *turn, js_error *error);
    /* Between rounds. It lowers the search's value if it can, and may end the stage. */
    bool (*gather)(void *context, bool *is_over, js_error *error);
    void *context;
} js_stage_steps;

/* Runs rounds until this share of what is left of the budget is used. A chain that fails with
 * JS_ERROR_STOPPED has only ended its turn. */
bool js_run_stage(js_search *search, double share, js_stage_steps steps, js_error *error);

/* Of the budget, from 0 to 1. */
double js_share_done(const js_search *search);

/* Gives on_progress its chance to stop the search. For the caller's thread only. */
void js_search_report(js_search *search);

/* The same, if the last was a while ago. On another thread it does nothing. */
void js_search_report_if_due(js_search *search);

/* By a request, after that chance. */
bool js_search_is_stopped(js_search *search);

/* The same, or its budget is used up. */
bool js_search_is_over(js_search *search);

static inline bool js_counts_evaluations(const js_search *search) {
    return search->most_evaluations != SIZE_MAX;
}

/* Whether a value's objective is proven to be the least. Its flow time may still fall. */
static inline bool js_meets_bound(const js_search *search, js_plan_value value) {
    return !js_is_better((js_plan_value){search->bound.objective, value.flow, 0}, value);
}

/* Another for each chain of each stage. */
js_random js_chain_stream(const js_search *search, size_t chain);

/* Keeps the steps if they are better than the best so far. */
void js_search_offer(js_search *search, const js_plan_step *steps, js_plan_value value);

static inline bool js_chance(js_random *random, double probability) {
    return js_random_unit(random) < probability;
}

#endif

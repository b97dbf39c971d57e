/* How a run simulates ahead: by rollouts, which rollouts.h describes, or by planning again at an
 * interval, which robust/replanning.h does. */
#ifndef JS_ROLLOUT_SETTINGS_H
#define JS_ROLLOUT_SETTINGS_H

#include "problem/scenario/scenario.h"

#include <stdatomic.h>

/* With fewer than the least, only a future that is certain overrules a rule. */
enum { JS_LEAST_FUTURES = 4, JS_MOST_FUTURES = 100000 };

enum { JS_RUNS_A_PLAN = 1000, JS_MOST_RUNS_A_PLAN = 100000000 };

typedef struct {
    double length;
    bool is_in_seconds; /* and not in the jobs' own unit */
} js_interval;

/* Sums over decisions, to which several threads may add. Starts as {0}. */
typedef struct {
    atomic_size_t plans;
    atomic_size_t decisions;
    atomic_size_t overruled;
    atomic_size_t futures;
    atomic_size_t operations; /* that were simulated in those */
} js_rollout_counts;

/* {0} asks for neither. */
typedef struct {
    size_t futures;   /* the most that an option is tried on */
    double seconds;   /* 0, or the most time for one decision */
    size_t objective; /* a row of js_objectives */
    /* Borrowed, and for any shop with the same names. NULL for a scenario's own, or else none. */
    const js_scenario *arrivals;
    js_rollout_counts *counts; /* or NULL */
    js_interval replanning;    /* its length is 0 if there is none */
    size_t runs_a_plan;
} js_rollout_settings;

static inline bool js_simulates_ahead(const js_rollout_settings *settings) {
    return settings->futures > 0 || settings->replanning.length > 0;
}

#endif

/* A history as its arrivals: each is a job that is no part, and comes with all its parts. For use
 * inside fit only. */
#ifndef JS_PROBLEM_SCENARIO_ARRIVALS_H
#define JS_PROBLEM_SCENARIO_ARRIVALS_H

#include "problem/scenario/scenario.h"

typedef struct {
    const js_instance *history;
    /* Its jobs are the arrivals, each released with its first part. Only their first operations,
     * their releases and their details may be read. */
    js_instance view;
    uint32_t *jobs; /* each one's in the history */
    double *works;  /* with its parts' */
} js_arrivals;

/* Why no scenario can describe it, or NULL. */
const char *js_obstacle_to_fit(const js_instance *history);

/* For a history without an obstacle. */
bool js_arrivals_of(js_arrivals *arrivals, const js_instance *history, js_pool *pool,
                    js_error *error);

#endif

/* Makes a scenario's orders arrive in another shop of the same machines. A history and today's
 * orders are read apart, so each has its own numbers for names, and its own time 0. */
#ifndef JS_PROBLEM_SCENARIO_ADAPT_H
#define JS_PROBLEM_SCENARIO_ADAPT_H

#include "problem/scenario/scenario.h"

/* It borrows from the scenario and the shop, and must not move. */
typedef struct {
    js_scenario scenario;
    /* The given one, with the scenario's further families. If it has no actual times of its own, it
     * has the scenario's. */
    js_shop shop;
} js_adapted_scenario;

/* Fails if the scenario has another unit of time, or a machine or resource that the shop lacks.
 * Destroy the result afterwards, also on failure. */
bool js_scenario_adapt(js_adapted_scenario *adapted, const js_scenario *scenario,
                       const js_shop *shop, js_error *error);
void js_adapted_scenario_destroy(js_adapted_scenario *adapted);

#endif

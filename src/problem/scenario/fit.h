/* Describes a history of jobs as a scenario. */
#ifndef JS_PROBLEM_SCENARIO_FIT_H
#define JS_PROBLEM_SCENARIO_FIT_H

#include "problem/scenario/scenario.h"

/* It borrows from the history, and must not move. */
typedef struct {
    js_scenario scenario;
    js_shop shop;          /* the history's, with any actual times as a factor */
    double mean_allowance; /* time from release to due date, over work */
} js_fit;

/* The history must be from a file. Destroy the fit afterwards, also on failure. */
bool js_fit_history(js_fit *fit, const js_instance *history, const char *name, js_error *error);
void js_fit_destroy(js_fit *fit);

/* Whether a scenario can hold its assemblies, and it has no work in process. */
bool js_can_be_fitted(const js_instance *history);

/* The time that its jobs arrived in: from the first release to one mean gap after the last. */
double js_history_length(const js_instance *history);

#endif

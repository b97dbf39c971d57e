/* Fits a scenario to a history, and tries a classic policy on both to see how well that went. */
#ifndef JS_TRAIN_CHECKED_FIT_H
#define JS_TRAIN_CHECKED_FIT_H

#include "eval/evaluator.h"
#include "front/policy_set.h"
#include "problem/scenario/fit.h"
#include "sim/machine_load.h"

enum { JS_FIT_CHECKS = 20 };

/* Starts as {0}. It borrows the history, and must not move. */
typedef struct {
    const js_instance *history;
    js_fit fit;
    js_text scenario;      /* as its file */
    js_policy_set classic; /* the one behind the rest */
    js_load *loads;
    js_score on_history;
    js_score on_scenario[JS_FIT_CHECKS];
    js_text warnings; /* a line each */
} js_fit_findings;

/* Destroy the findings afterwards, also on failure. */
bool js_fit_and_check(js_fit_findings *found, const js_source *source,
                      js_evaluator_settings settings, js_error *error);
void js_fit_findings_destroy(js_fit_findings *found);

double js_fit_load(const js_fit_findings *found, size_t machine);

typedef struct {
    double least;
    double mean;
    double most;
} js_spread;

/* Over the runs of the scenario. */
js_spread js_fit_spread(const js_fit_findings *found, size_t objective);

#endif

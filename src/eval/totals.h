/* What evaluating has cost. */
#ifndef JS_EVAL_TOTALS_H
#define JS_EVAL_TOTALS_H

#include "base/serialiser.h"
#include "eval/code_cache.h"

/* Totals since creation. Times are wall-clock. */
typedef struct {
    double compile_seconds; /* from trees to code, for either engine */
    double simulate_seconds;
    size_t simulations;
    size_t operations;
    js_code_counts code;
    double other_ranks_cpu_seconds;
} js_evaluator_totals;

void js_totals_serialise(js_serialiser *io, js_evaluator_totals *totals);
void js_totals_add(js_evaluator_totals *totals, const js_evaluator_totals *more);

#endif

/* Scores policies on a few of a workload's sources. */
#ifndef JS_EVO_AUTO_RUNS_H
#define JS_EVO_AUTO_RUNS_H

#include "eval/evaluator.h"

/* `count` of the `sources` from `first_source` on. They are taken in an order that mixes near and
 * far ones, from `turn` on, so that successive turns meet them all. */
typedef struct {
    size_t first_source;
    size_t sources;
    size_t turn;
    size_t count;
    size_t first_replication;
    size_t replications;
} js_runs;

/* The source of the run with this number, below `count`. */
size_t js_run_source(const js_runs *runs, size_t number);

/* On average over the sources. */
double js_operations_in_a_run(const js_workload *workload, const js_runs *runs);

/* Sets the evaluation's `scores` to the means over the runs. If it has `source_scores`, they get
 * `count` scores for each policy. Its replications are those of the runs. */
bool js_score_runs(js_evaluator *evaluator, js_evaluation evaluation, const js_runs *runs,
                   js_error *error);

#endif

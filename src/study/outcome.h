/* What a policy achieves, and how much that hangs on which jobs came. Each run's measured jobs are
 * cut into blocks in order of release, and each block is left out in turn (the jackknife). */
#ifndef JS_STUDY_OUTCOME_H
#define JS_STUDY_OUTCOME_H

#include "eval/evaluator.h"

/* The objectives, and then two totals for a run. */
enum { JS_LATE_JOBS = JS_OBJECTIVE_COUNT, JS_TOTAL_TARDINESS, JS_FIGURE_COUNT };

/* Few, so that a block is long beside a spell of congestion. */
enum { JS_BLOCKS = 8 };

typedef struct {
    double values[JS_FIGURE_COUNT];
} js_outcome_values;

/* A sample is the runs with the same jobs: all of a file's, or one of a scenario's. */
typedef struct {
    js_outcome_values mean;     /* infinity if a run was unstable */
    double jobs;                /* in a run, on average */
    js_outcome_values *changes; /* to the mean, for each sample and block. The caller frees them. */
    size_t sample_count;
} js_outcome;

/* On the evaluator's replications 0 .. replications - 1. */
bool js_measure_outcomes(js_outcome *outcomes, const js_policy *policies, size_t count,
                         const js_evaluator *evaluator, size_t replications, js_error *error);

typedef struct {
    double value;
    double rival_value;
    double margin; /* half the width of the 95 % interval of their difference; NaN without one */
} js_gain;

/* Both must be of the same runs. */
js_gain js_gain_of(const js_outcome *ours, const js_outcome *theirs, size_t figure);

#endif

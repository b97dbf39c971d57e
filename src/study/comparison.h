/* A front beside the benchmark policies, scored on the same instances. */
#ifndef JS_STUDY_COMPARISON_H
#define JS_STUDY_COMPARISON_H

#include "base/text.h"
#include "eval/evaluator.h"
#include "front/policy_set.h"

/* Owns its policies and scores. Starts as {0}. */
typedef struct {
    js_policy_set all; /* the front's, the benchmarks, those that pull, and any baseline */
    size_t front_count;
    size_t pulling_count;
    bool has_baseline;
    js_score *source_scores; /* for each policy and source, or NULL */
} js_comparison;

/* Fills in the scores of the policies that it has. `request` gives the replications, and any
 * progress callback. */
bool js_comparison_score(js_comparison *comparison, js_evaluator *evaluator, js_evaluation request,
                         bool by_source, js_error *error);

/* The benchmarks' places end here. */
static inline size_t js_past_benchmarks(const js_comparison *comparison) {
    return comparison->all.count - comparison->pulling_count - comparison->has_baseline;
}

enum { JS_RACE_SURVIVORS = 40 };

/* Scores its policies on replications 0 .. replications - 1. Only each objective's
 * JS_RACE_SURVIVORS best benchmarks go on after the first, and the others keep that score. */
bool js_comparison_race(js_comparison *comparison, js_evaluator *evaluator, size_t replications,
                        js_error *error);

void js_comparison_destroy(js_comparison *comparison);

typedef struct {
    size_t benchmarks;
    size_t dominated; /* by some policy of the front; any stable one dominates an unstable one */
    size_t unstable;
    size_t unstable_in_front;
} js_coverage;

js_coverage js_comparison_coverage(const js_comparison *comparison);

/* Appends it as a sentence. */
void js_coverage_describe(js_coverage coverage, js_text *text);

#endif

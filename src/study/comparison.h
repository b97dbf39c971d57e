/* A front beside the 320 benchmark policies, scored on the same instances. */
#ifndef JS_STUDY_COMPARISON_H
#define JS_STUDY_COMPARISON_H

#include "base/text.h"
#include "eval/evaluator.h"
#include "eval/policy_set.h"

/* Owns its policies: the front's, then the benchmarks. */
typedef struct {
    js_policy_set all;
    size_t front_count;
} js_comparison;

/* Scores both on replications 0 .. replications - 1. Destroy `all` afterwards, also on failure. */
bool js_compare_with_benchmarks(js_comparison *comparison, const js_policy_set *front,
                                js_evaluator *evaluator, size_t replications, js_error *error);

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

#include "study/comparison.h"

#include "evo/front.h"

bool js_compare_with_benchmarks(js_comparison *comparison, const js_policy_set *front,
                                js_evaluator *evaluator, size_t replications, js_error *error) {
    *comparison = (js_comparison){.front_count = front->count};
    js_policy_set *all = &comparison->all;
    if (!js_policy_set_append(all, front, 0, front->count, error) ||
        !js_policy_set_add_benchmarks(all, error)) {
        return false;
    }
    js_evaluation evaluation = {.policies = all->policies,
                                .count = all->count,
                                .replications = replications,
                                .scores = all->scores};
    return js_evaluate(evaluator, &evaluation, error);
}

js_coverage js_comparison_coverage(const js_comparison *comparison) {
    const js_policy_set *all = &comparison->all;
    js_points front = js_score_points(all->scores, comparison->front_count);
    js_coverage coverage = {.benchmarks = all->count - front.count};
    for (size_t i = front.count; i < all->count; i++) {
        coverage.dominated += js_count_dominating(front, all->scores[i].values) > 0;
        coverage.unstable += !js_score_is_stable(&all->scores[i]);
    }
    for (size_t i = 0; i < front.count; i++) {
        coverage.unstable_in_front += !js_score_is_stable(&all->scores[i]);
    }
    return coverage;
}

void js_coverage_describe(js_coverage coverage, js_text *text) {
    js_text_printf(text, "%zu of the %zu classic policies (%.1f %%) are dominated",
                   coverage.dominated, coverage.benchmarks,
                   100 * (double)coverage.dominated / (double)coverage.benchmarks);
    if (coverage.unstable > 0) {
        js_text_printf(text, "; %zu of the %zu are unstable", coverage.unstable,
                       coverage.benchmarks);
    }
    js_text_add(text, ".\n");
    if (coverage.unstable_in_front > 0) {
        js_text_printf(text, "Beware: these instances make %zu of your own policies unstable.\n",
                       coverage.unstable_in_front);
    }
}

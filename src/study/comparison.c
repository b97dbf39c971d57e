#include "study/comparison.h"

#include "base/memory.h"
#include "front/score_points.h"

bool js_comparison_score(js_comparison *comparison, js_evaluator *evaluator, js_evaluation request,
                         bool by_source, js_error *error) {
    const js_policy_set *all = &comparison->all;
    if (by_source) {
        size_t sources = js_evaluator_workload(evaluator)->count;
        comparison->source_scores = js_array(all->count * sources, sizeof(js_score));
        if (!comparison->source_scores) {
            return js_out_of_memory(error);
        }
    }
    request.policies = all->policies;
    request.count = all->count;
    request.scores = all->scores;
    request.source_scores = comparison->source_scores;
    return js_evaluate(evaluator, &request, error);
}

static bool stays_in_race(const js_comparison *comparison, size_t member) {
    size_t first = comparison->front_count;
    size_t past = js_past_benchmarks(comparison);
    bool stays = member < first || member >= past;
    JS_EACH_OBJECTIVE(k, comparison->all.objectives) {
        stays = stays || js_scores_ahead(comparison->all.scores + first, past - first,
                                         member - first, k) < JS_RACE_SURVIVORS;
    }
    return stays;
}

bool js_comparison_race(js_comparison *comparison, js_evaluator *evaluator, size_t replications,
                        js_error *error) {
    js_policy_set *all = &comparison->all;
    js_policy *policies = js_array(all->count, sizeof *policies);
    js_score *scores = js_array(all->count, sizeof *scores);
    size_t *members = js_array(all->count, sizeof *members);
    js_evaluation rest = {.policies = policies, .replications = replications, .scores = scores};
    bool ok = ((policies && scores && members) || js_out_of_memory(error)) &&
              js_comparison_score(comparison, evaluator, (js_evaluation){.replications = 1}, false,
                                  error);
    for (size_t i = 0; ok && i < all->count; i++) {
        members[rest.count] = i;
        policies[rest.count] = all->policies[i];
        rest.count += stays_in_race(comparison, i);
    }
    ok = ok && js_evaluate(evaluator, &rest, error);
    for (size_t i = 0; ok && i < rest.count; i++) {
        all->scores[members[i]] = scores[i];
    }
    free(policies);
    free(scores);
    free(members);
    return ok;
}

void js_comparison_destroy(js_comparison *comparison) {
    js_policy_set_destroy(&comparison->all);
    free(comparison->source_scores);
    *comparison = (js_comparison){0};
}

js_coverage js_comparison_coverage(const js_comparison *comparison) {
    const js_policy_set *all = &comparison->all;
    size_t front_count = comparison->front_count;
    js_coverage coverage = {.benchmarks = js_past_benchmarks(comparison) - front_count};
    for (size_t i = front_count; i < js_past_benchmarks(comparison); i++) {
        bool dominated = false;
        for (size_t j = 0; !dominated && j < front_count; j++) {
            dominated = js_score_dominates(&all->scores[j], &all->scores[i], all->objectives);
        }
        coverage.dominated += dominated;
        coverage.unstable += !js_score_is_stable(&all->scores[i]);
    }
    for (size_t i = 0; i < front_count; i++) {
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

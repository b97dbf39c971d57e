#include "study/gains.h"

#include "front/front.h"
#include "front/score_points.h"

#include <stdlib.h>

static size_t place_of(const js_gains *gains, size_t member) {
    size_t place = 0;
    while (place < gains->count && gains->shortlist[place] != member) {
        place++;
    }
    return place;
}

/* Returns the member. */
static size_t shortlist(js_gains *gains, const js_comparison *comparison, size_t member) {
    if (member != JS_NO_POLICY && place_of(gains, member) == gains->count) {
        gains->policies[gains->count] = comparison->all.policies[member];
        gains->shortlist[gains->count++] = member;
    }
    return member;
}

static size_t best_among(const js_comparison *comparison, size_t first, size_t count,
                         size_t objective) {
    return count > 0 ? first + js_least_score(comparison->all.scores + first, count, objective)
                     : JS_NO_POLICY;
}

bool js_gains_choose(js_gains *gains, const js_comparison *comparison, const js_policy_set *front,
                     js_error *error) {
    *gains = (js_gains){0};
    if (!js_front_choose(front, "knee", &gains->knee, error)) {
        return false;
    }
    size_t past = js_past_benchmarks(comparison);
    gains->baseline = shortlist(
        gains, comparison, comparison->has_baseline ? comparison->all.count - 1 : JS_NO_POLICY);
    JS_EACH_OBJECTIVE(k, front->objectives) {
        gains->specialists[k] =
            shortlist(gains, comparison, js_least_score(front->scores, front->count, k));
        gains->classics[k] = shortlist(
            gains, comparison, best_among(comparison, front->count, past - front->count, k));
        gains->pulling_classics[k] = shortlist(
            gains, comparison, best_among(comparison, past, comparison->pulling_count, k));
    }
    shortlist(gains, comparison, gains->knee);
    gains->main_rival = comparison->has_baseline
                            ? gains->baseline
                            : gains->classics[js_next_objective(front->objectives, 0)];
    return true;
}

static double unit_of(const js_source *source) {
    const js_shop *shop = source->instance ? source->instance->shop : source->scenario.shop;
    return shop ? shop->timeline.unit : 0;
}

bool js_gains_measure(js_gains *gains, const js_evaluator *evaluator, size_t replications,
                      bool with_intervals, js_error *error) {
    const js_workload *workload = js_evaluator_workload(evaluator);
    gains->unit = unit_of(workload->sources);
    for (size_t i = 1; i < workload->count; i++) {
        gains->unit = unit_of(&workload->sources[i]) == gains->unit ? gains->unit : 0;
    }
    bool ok = js_measure_outcomes(gains->outcomes, gains->policies, gains->count, evaluator,
                                  replications, error);
    for (size_t i = 0; !with_intervals && i < gains->count; i++) {
        gains->outcomes[i].sample_count = 0;
    }
    return ok;
}

void js_gains_destroy(js_gains *gains) {
    for (size_t i = 0; i < gains->count; i++) {
        free(gains->outcomes[i].changes);
    }
    *gains = (js_gains){0};
}

js_gain js_gain_over(const js_gains *gains, size_t policy, size_t rival, size_t figure) {
    return js_gain_of(&gains->outcomes[place_of(gains, policy)],
                      &gains->outcomes[place_of(gains, rival)], figure);
}

size_t js_classic_twin(const js_comparison *comparison, size_t member) {
    const js_policy_set *all = &comparison->all;
    for (size_t i = comparison->front_count; i < all->count - comparison->has_baseline; i++) {
        if (js_policies_equal(&all->policies[member], &all->policies[i])) {
            return i;
        }
    }
    return JS_NO_POLICY;
}

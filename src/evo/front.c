#include "evo/front.h"

#include "base/memory.h"
#include "moea/nsga2.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    js_score score;
    const js_policy *policy;
    size_t arrival;
} contender;

static int compare_contenders(const void *first, const void *second) {
    const contender *a = first;
    const contender *b = second;
    int order = js_compare_points(a->score.values, b->score.values, JS_OBJECTIVE_COUNT);
    if (order != 0) {
        return order;
    }
    if (js_policy_size(a->policy) != js_policy_size(b->policy)) {
        return js_policy_size(a->policy) < js_policy_size(b->policy) ? -1 : 1;
    }
    return (a->arrival > b->arrival) - (a->arrival < b->arrival);
}

/* Moves the distinct, stable, non-dominated contenders to the start, and their scores to `kept`.
 * In sorted order only an earlier one can dominate. */
static size_t keep_best(contender *contenders, size_t count, js_score *kept) {
    qsort(contenders, count, sizeof *contenders, compare_contenders);
    size_t kept_count = 0;
    for (size_t i = 0; i < count; i++) {
        const js_score *score = &contenders[i].score;
        bool repeat =
            kept_count > 0 &&
            js_compare_points(score->values, kept[kept_count - 1].values, JS_OBJECTIVE_COUNT) == 0;
        if (js_score_is_stable(score) && !repeat &&
            js_count_dominating(js_score_points(kept, kept_count), score->values) == 0) {
            kept[kept_count] = *score;
            contenders[kept_count++] = contenders[i];
        }
    }
    return kept_count;
}

static bool drop_crowded(contender *contenders, const js_score *scores, size_t count, size_t limit,
                         js_error *error) {
    js_standing *standings = js_array(count, sizeof *standings);
    bool ok = standings ? js_nsga2_sort(js_score_points(scores, count), standings, error)
                        : js_out_of_memory(error);
    for (size_t i = limit; ok && i < count; i++) {
        contenders[standings[i].index].policy = NULL;
    }
    free(standings);
    return ok;
}

bool js_front_merge(js_policy_set *front, const js_policy *newcomers, const js_score *scores,
                    size_t count, size_t limit, js_error *error) {
    size_t total = front->count + count;
    contender *contenders = js_array(total, sizeof *contenders);
    js_score *kept = js_array(total, sizeof *kept);
    bool ok = (contenders && kept) || js_out_of_memory(error);
    for (size_t i = 0; ok && i < total; i++) {
        contenders[i] = i < front->count ? (contender){front->scores[i], &front->policies[i], i}
                                         : (contender){scores[i - front->count],
                                                       &newcomers[i - front->count], i};
    }
    size_t kept_count = ok ? keep_best(contenders, total, kept) : 0;
    ok = ok && (kept_count <= limit || drop_crowded(contenders, kept, kept_count, limit, error));

    js_policy_set merged = {0};
    for (size_t i = 0; ok && i < kept_count; i++) {
        char id[32];
        snprintf(id, sizeof id, "p%zu", merged.count + 1);
        ok = !contenders[i].policy ||
             js_policy_set_add(&merged, id, contenders[i].policy, kept[i], error);
    }
    js_policy_set_destroy(front);
    *front = merged;
    free(contenders);
    free(kept);
    return ok;
}

static bool all_scored(const js_policy_set *front) {
    for (size_t i = 0; i < front->count; i++) {
        if (!js_score_is_stable(&front->scores[i])) {
            return false;
        }
    }
    return true;
}

bool js_front_choose(const js_policy_set *front, const char *choice, size_t *index,
                     js_error *error) {
    for (*index = 0; *index < front->count; ++*index) {
        if (strcmp(choice, front->ids[*index]) == 0) {
            return true;
        }
    }
    size_t objective = 0;
    while (objective < JS_OBJECTIVE_COUNT && strcmp(choice, js_objectives[objective].name) != 0) {
        objective++;
    }
    if (objective == JS_OBJECTIVE_COUNT && strcmp(choice, "knee") != 0) {
        return JS_FAIL_INPUT(error,
                             "no policy has the id '%.64s'; choose an id (the first is '%.64s', "
                             "the last '%.64s'), 'knee', or an objective such as '%s'",
                             choice, front->ids[0], front->ids[front->count - 1],
                             js_objectives[0].name);
    }
    if (front->count > 1 && !all_scored(front)) {
        return JS_FAIL_INPUT(error, "choosing by '%s' needs every policy's objectives; give an id",
                             choice);
    }
    js_points points = js_score_points(front->scores, front->count);
    *index =
        objective < JS_OBJECTIVE_COUNT ? js_least_point(points, objective) : js_knee_point(points);
    return true;
}

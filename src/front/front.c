#include "front/front.h"

#include "base/memory.h"
#include "front/score_points.h"
#include "moea/nsga2.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    double point[JS_OBJECTIVE_COUNT]; /* the chosen objectives, then zeros */
    const js_score *score;
    const js_policy *policy;
    size_t arrival;
} entry;

static int compare_entries(const void *first, const void *second) {
    const entry *a = first;
    const entry *b = second;
    int order = js_compare_points(a->point, b->point, JS_OBJECTIVE_COUNT);
    if (order != 0) {
        return order;
    }
    return JS_ORDER(js_policy_size(a->policy), js_policy_size(b->policy),
                    JS_ORDER(a->arrival, b->arrival, 0));
}

/* Moves the distinct, stable, non-dominated contenders to the start, and adds their points to
 * `kept`. In sorted order only an earlier one can dominate. */
static bool keep_best(entry *entries, size_t count, js_point_list *kept, js_error *error) {
    qsort(entries, count, sizeof *entries, compare_entries);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const double *point = entries[i].point;
        if (js_score_is_stable(entries[i].score) && !js_any_covers(js_points_of(kept), point)) {
            entries[kept->count] = entries[i];
            ok = js_point_list_add(kept, (js_points){point, 1, kept->dimensions}, error);
        }
    }
    return ok;
}

static bool drop_crowded(entry *entries, js_points points, size_t limit, js_error *error) {
    js_rank_and_crowding *ranking = js_allocate(points.count, sizeof *ranking, error);
    bool ok = ranking && js_nsga2_sort(points, ranking, NULL, error);
    for (size_t i = limit; ok && i < points.count; i++) {
        entries[ranking[i].index].policy = NULL;
    }
    free(ranking);
    return ok;
}

bool js_front_merge(js_policy_set *front, const js_policy *newcomers, const js_score *scores,
                    size_t count, size_t limit, js_error *error) {
    size_t total = front->count + count;
    entry *entries = js_allocate(total, sizeof *entries, error);
    if (!entries) {
        return false;
    }
    for (size_t i = 0; i < total; i++) {
        bool member = i < front->count;
        entries[i].score = member ? &front->scores[i] : &scores[i - front->count];
        entries[i].policy = member ? &front->policies[i] : &newcomers[i - front->count];
        entries[i].arrival = i;
        js_score_project(entries[i].score, front->objectives, entries[i].point);
    }
    js_point_list kept = js_score_list(front->objectives);
    bool ok = keep_best(entries, total, &kept, error) &&
              (kept.count <= limit || drop_crowded(entries, js_points_of(&kept), limit, error));

    js_policy_set merged = {.objectives = front->objectives};
    for (size_t i = 0; ok && i < kept.count; i++) {
        char id[32];
        snprintf(id, sizeof id, "p%zu", merged.count + 1);
        ok = !entries[i].policy ||
             js_policy_set_add(&merged, id, entries[i].policy, *entries[i].score, error);
    }
    js_policy_set_destroy(front);
    *front = merged;
    free(entries);
    js_point_list_destroy(&kept);
    return ok;
}

bool js_front_is_scored(const js_policy_set *front) {
    for (size_t i = 0; i < front->count; i++) {
        if (!js_score_is_stable(&front->scores[i])) {
            return false;
        }
    }
    return true;
}

static bool choose_knee(const js_policy_set *front, size_t *index, js_error *error) {
    js_point_list points = js_score_list(front->objectives);
    bool ok = js_score_list_add(&points, front->objectives, front->scores, front->count, error);
    *index = js_knee_point(js_points_of(&points));
    js_point_list_destroy(&points);
    return ok;
}

bool js_front_choose(const js_policy_set *front, const char *choice, size_t *index,
                     js_error *error) {
    for (*index = 0; *index < front->count; ++*index) {
        if (strcmp(choice, front->ids[*index]) == 0) {
            return true;
        }
    }
    size_t objective = js_objective_find(choice);
    const char *example = js_objective_name((size_t)__builtin_ctzll(front->objectives));
    if (objective == JS_OBJECTIVE_COUNT && strcmp(choice, "knee") != 0) {
        return JS_FAIL_INPUT(error,
                             "no policy has the id '%.64s'; choose an id (the first is '%.64s', "
                             "the last '%.64s'), 'knee', or an objective such as '%s'",
                             choice, front->ids[0], front->ids[front->count - 1], example);
    }
    if (objective < JS_OBJECTIVE_COUNT && !js_has_objective(front->objectives, objective)) {
        return JS_FAIL_INPUT(error, "'%s' is not one of this front's objectives, as '%s' is",
                             choice, example);
    }
    if (front->count > 1 && !js_front_is_scored(front)) {
        return JS_FAIL_INPUT(error, "choosing by '%s' needs every policy's objectives; give an id",
                             choice);
    }
    if (objective == JS_OBJECTIVE_COUNT) {
        return choose_knee(front, index, error);
    }
    *index = js_least_score(front->scores, front->count, objective);
    return true;
}

bool js_front_pick(js_policy_set *set, const js_policy_set *front, const char *choice,
                   js_error *error) {
    size_t index = 0;
    bool ok = js_front_choose(front, choice, &index, error) &&
              js_policy_set_take(set, front, index, error);
    set->picked_for = js_objective_named(choice) ? js_objective_named(choice) : set->picked_for;
    return ok;
}

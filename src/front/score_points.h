/* Scores as points, with a coordinate for each chosen objective. */
#ifndef JS_FRONT_SCORE_POINTS_H
#define JS_FRONT_SCORE_POINTS_H

#include "moea/point_list.h"
#include "sim/run/objective.h"

static inline js_point_list js_score_list(js_objective_set objectives) {
    return (js_point_list){.dimensions = js_objective_count(objectives)};
}

bool js_score_list_add(js_point_list *list, js_objective_set objectives, const js_score *scores,
                       size_t count, js_error *error);

bool js_score_dominates(const js_score *a, const js_score *b, js_objective_set objectives);

/* The first of one or more scores with the least value of an objective. */
size_t js_least_score(const js_score *scores, size_t count, size_t objective);

/* How many are better in an objective than the one at `index`, or as good and listed earlier. */
size_t js_scores_ahead(const js_score *scores, size_t count, size_t index, size_t objective);

#endif

#include "front/score_points.h"

bool js_score_list_add(js_point_list *list, js_objective_set objectives, const js_score *scores,
                       size_t count, js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        double point[JS_OBJECTIVE_COUNT];
        js_score_project(&scores[i], objectives, point);
        ok = js_point_list_add(list, (js_points){point, 1, list->dimensions}, error);
    }
    return ok;
}

bool js_score_dominates(const js_score *a, const js_score *b, js_objective_set objectives) {
    double first[JS_OBJECTIVE_COUNT];
    double second[JS_OBJECTIVE_COUNT];
    js_score_project(a, objectives, first);
    js_score_project(b, objectives, second);
    return js_dominates(first, second, js_objective_count(objectives));
}

size_t js_least_score(const js_score *scores, size_t count, size_t objective) {
    _Static_assert(sizeof(js_score) == JS_OBJECTIVE_COUNT * sizeof(double), "scores are points");
    return js_least_point((js_points){(const double *)scores, count, JS_OBJECTIVE_COUNT},
                          objective);
}

size_t js_scores_ahead(const js_score *scores, size_t count, size_t index, size_t objective) {
    double value = scores[index].values[objective];
    size_t ahead = 0;
    for (size_t other = 0; other < count; other++) {
        double theirs = scores[other].values[objective];
        ahead += theirs < value || (theirs == value && other < index);
    }
    return ahead;
}

#include "support/point_sets.h"

#include "support/check.h"

enum { MOST_DIMENSIONS = 10 };

cJSON *reference_metrics(void) {
    char *text = read_file(PROJECT_DIR "/tests/data/metrics.json");
    cJSON *root = cJSON_Parse(text);
    free(text);
    REQUIRE(cJSON_GetArraySize(cJSON_GetObjectItem(root, "fronts")) > 1, "no reference fronts");
    return root;
}

js_point_list points_from_json(const cJSON *list) {
    js_point_list points = {.dimensions = (size_t)cJSON_GetArraySize(list->child)};
    for (const cJSON *item = list->child; item; item = item->next) {
        double point[MOST_DIMENSIONS];
        for (size_t k = 0; k < points.dimensions; k++) {
            point[k] = cJSON_GetArrayItem(item, (int)k)->valuedouble;
        }
        MUST(js_point_list_add(&points, (js_points){point, 1, points.dimensions}, &failure));
    }
    return points;
}

js_point_list random_points(js_random *random, size_t count, size_t dimensions, size_t levels) {
    js_point_list points = {.dimensions = dimensions};
    for (size_t i = 0; i < count; i++) {
        double point[MOST_DIMENSIONS];
        for (size_t k = 0; k < dimensions; k++) {
            point[k] = (double)js_random_below(random, levels);
        }
        MUST(js_point_list_add(&points, (js_points){point, 1, dimensions}, &failure));
    }
    return points;
}

bool beats(js_points points, size_t a, size_t b) {
    size_t better = 0;
    size_t worse = 0;
    for (size_t k = 0; k < points.dimensions; k++) {
        better += js_point(points, a)[k] < js_point(points, b)[k];
        worse += js_point(points, a)[k] > js_point(points, b)[k];
    }
    return better > 0 && worse == 0;
}

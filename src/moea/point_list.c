#include "moea/point_list.h"

#include "base/memory.h"

#include <string.h>

bool js_point_list_add(js_point_list *list, js_points points, js_error *error) {
    size_t held = list->count * list->dimensions;
    size_t added = points.count * list->dimensions;
    if (added == 0) {
        return true;
    }
    if (!JS_RESERVE(list->values, list->capacity, held + added)) {
        return js_out_of_memory(error);
    }
    memcpy(list->values + held, points.values, added * sizeof(double));
    list->count += points.count;
    return true;
}

static int compare_points(const void *a, const void *b, void *dimensions) {
    return js_compare_points(a, b, *(const size_t *)dimensions);
}

/* In lexicographic order only an earlier point can dominate. */
void js_point_list_keep_front(js_point_list *list) {
    js_points all = js_points_of(list);
    size_t bytes = all.dimensions * sizeof(double);
    if (all.count > 0) {
        qsort_r(list->values, all.count, bytes, compare_points, &all.dimensions);
    }
    list->count = 0;
    for (size_t i = 0; i < all.count; i++) {
        const double *point = js_point(all, i);
        if (js_point_is_finite(point, all.dimensions) &&
            !js_any_covers(js_points_of(list), point)) {
            memmove(list->values + list->count++ * all.dimensions, point, bytes);
        }
    }
}

void js_point_list_destroy(js_point_list *list) {
    free(list->values);
    *list = (js_point_list){.dimensions = list->dimensions};
}

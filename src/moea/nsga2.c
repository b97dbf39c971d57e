#include "moea/nsga2.h"

#include "base/memory.h"

#include <math.h>

static int compare_index(const js_standing *a, const js_standing *b) {
    return (a->index > b->index) - (a->index < b->index);
}

typedef struct {
    js_points points;
    size_t coordinate;
} axis;

static double along(const axis *on, const js_standing *standing) {
    return js_point(on->points, standing->index)[on->coordinate];
}

static int compare_along(const void *a, const void *b, void *on) {
    double x = along(on, a);
    double y = along(on, b);
    return x != y ? (x > y) - (x < y) : compare_index(a, b);
}

static void add_crowding(js_standing *front, size_t count, axis on) {
    qsort_r(front, count, sizeof *front, compare_along, &on);
    double range = along(&on, &front[count - 1]) - along(&on, &front[0]);
    if (!isfinite(range) || range == 0) {
        return; /* this axis tells no two points apart */
    }
    front[0].crowding = front[count - 1].crowding = INFINITY;
    for (size_t i = 1; i + 1 < count; i++) {
        front[i].crowding += (along(&on, &front[i + 1]) - along(&on, &front[i - 1])) / range;
    }
}

bool js_nsga2_sort(js_points points, js_standing *standings, js_error *error) {
    size_t *ranks = js_array(points.count, sizeof *ranks);
    bool ok = ranks ? js_rank_points(points, ranks, error) : js_out_of_memory(error);
    for (size_t i = 0; ok && i < points.count; i++) {
        standings[i] = (js_standing){i, ranks[i], 0};
    }
    free(ranks);
    if (!ok) {
        return false;
    }
    js_standings_sort(standings, points.count);
    for (size_t start = 0, end = 0; start < points.count; start = end) {
        while (end < points.count && standings[end].rank == standings[start].rank) {
            end++;
        }
        for (size_t k = 0; k < points.dimensions; k++) {
            add_crowding(standings + start, end - start, (axis){points, k});
        }
    }
    js_standings_sort(standings, points.count);
    return true;
}

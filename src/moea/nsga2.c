#include "moea/nsga2.h"

#include "base/memory.h"

#include <math.h>

static int compare_index(const js_rank_and_crowding *a, const js_rank_and_crowding *b) {
    return (a->index > b->index) - (a->index < b->index);
}

typedef struct {
    js_points points;
    size_t coordinate;
} axis;

static double along(const axis *on, const js_rank_and_crowding *entry) {
    return js_point(on->points, entry->index)[on->coordinate];
}

static int compare_along(const void *a, const void *b, void *on) {
    double x = along(on, a);
    double y = along(on, b);
    return x != y ? (x > y) - (x < y) : compare_index(a, b);
}

static void add_crowding(js_rank_and_crowding *front, size_t count, axis on) {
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

bool js_nsga2_sort(js_points points, js_rank_and_crowding *ranking, const js_stop *stop,
                   js_error *error) {
    size_t *ranks = js_allocate(points.count, sizeof *ranks, error);
    bool ok = ranks && js_rank_points(points, ranks, stop, error);
    for (size_t i = 0; ok && i < points.count; i++) {
        ranking[i] = (js_rank_and_crowding){i, ranks[i], 0};
    }
    free(ranks);
    if (!ok) {
        return false;
    }
    js_sort_by_rank_and_crowding(ranking, points.count);
    for (size_t start = 0, end = 0; start < points.count; start = end) {
        while (end < points.count && ranking[end].rank == ranking[start].rank) {
            end++;
        }
        for (size_t k = 0; k < points.dimensions; k++) {
            add_crowding(ranking + start, end - start, (axis){points, k});
        }
    }
    js_sort_by_rank_and_crowding(ranking, points.count);
    return true;
}

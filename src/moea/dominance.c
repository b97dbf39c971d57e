#include "moea/dominance.h"

#include "base/memory.h"

#include <math.h>

bool js_dominates(const double *a, const double *b, size_t dimensions) {
    bool better = false;
    bool worse = false;
    for (size_t i = 0; i < dimensions; i++) {
        better |= a[i] < b[i];
        worse |= a[i] > b[i];
    }
    return better & !worse;
}

/* From the last, since in a sorted set those are the nearest to a newcomer. */
bool js_any_covers(js_points points, const double *point) {
    for (size_t i = points.count; i-- > 0;) {
        bool covers = true;
        for (size_t k = 0; k < points.dimensions; k++) {
            covers &= js_point(points, i)[k] <= point[k];
        }
        if (covers) {
            return true;
        }
    }
    return false;
}

bool js_point_is_finite(const double *point, size_t dimensions) {
    bool finite = true;
    for (size_t i = 0; i < dimensions; i++) {
        finite = finite && isfinite(point[i]);
    }
    return finite;
}

size_t js_count_dominating(js_points points, const double *point) {
    size_t count = 0;
    for (size_t i = 0; i < points.count; i++) {
        count += js_dominates(js_point(points, i), point, points.dimensions);
    }
    return count;
}

int js_compare_points(const double *a, const double *b, size_t dimensions) {
    for (size_t i = 0; i < dimensions; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return 0;
}

static int compare_indices(const void *a, const void *b, void *context) {
    const js_points *points = context;
    return js_compare_points(js_point(*points, *(const size_t *)a),
                             js_point(*points, *(const size_t *)b), points->dimensions);
}

/* In lexicographic order a point can be dominated only by earlier ones, whose ranks are known. */
bool js_rank_points(js_points points, size_t *ranks, const js_stop *stop, js_error *error) {
    size_t *order = js_allocate(points.count, sizeof *order, error);
    if (!order) {
        return false;
    }
    for (size_t i = 0; i < points.count; i++) {
        order[i] = i;
    }
    qsort_r(order, points.count, sizeof *order, compare_indices, &points);
    bool ok = true;
    for (size_t i = 0; ok && i < points.count; i++) {
        ok = js_check_now_and_then(stop, i, error);
        const double *point = js_point(points, order[i]);
        size_t rank = 0;
        for (size_t j = i; j-- > 0;) {
            if (ranks[order[j]] >= rank &&
                js_dominates(js_point(points, order[j]), point, points.dimensions)) {
                rank = ranks[order[j]] + 1;
            }
        }
        ranks[order[i]] = rank;
    }
    free(order);
    return ok;
}

size_t js_least_point(js_points points, size_t coordinate) {
    size_t least = 0;
    for (size_t i = 1; i < points.count; i++) {
        if (js_point(points, i)[coordinate] < js_point(points, least)[coordinate]) {
            least = i;
        }
    }
    return least;
}

js_extent js_extent_of(js_points points, size_t coordinate) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < points.count; i++) {
        if (js_point_is_finite(js_point(points, i), points.dimensions)) {
            low = fmin(low, js_point(points, i)[coordinate]);
            high = fmax(high, js_point(points, i)[coordinate]);
        }
    }
    return (js_extent){low, high - low};
}

size_t js_knee_point(js_points points) {
    size_t knee = 0;
    double nearest = INFINITY;
    for (size_t i = 0; i < points.count; i++) {
        double distance = 0;
        for (size_t k = 0; k < points.dimensions; k++) {
            js_extent extent = js_extent_of(points, k);
            double scaled =
                extent.range > 0 ? (js_point(points, i)[k] - extent.low) / extent.range : 0;
            distance += scaled * scaled;
        }
        if (distance < nearest) {
            nearest = distance;
            knee = i;
        }
    }
    return knee;
}

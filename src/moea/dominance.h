/* Pareto dominance among points whose every coordinate is minimised. Infinity is allowed. */
#ifndef JS_MOEA_DOMINANCE_H
#define JS_MOEA_DOMINANCE_H

#include "base/stop.h"

#include <stddef.h>

/* Borrowed coordinates, point after point. */
typedef struct {
    const double *values;
    size_t count;
    size_t dimensions;
} js_points;

static inline const double *js_point(js_points points, size_t index) {
    return points.values + index * points.dimensions;
}

/* No worse in any coordinate, and better in one. */
bool js_dominates(const double *a, const double *b, size_t dimensions);

/* Whether one of `points` dominates `point` or equals it. */
bool js_any_covers(js_points points, const double *point);

bool js_point_is_finite(const double *point, size_t dimensions);

/* How many of `points` dominate `point`. */
size_t js_count_dominating(js_points points, const double *point);

/* Orders by the first coordinate that differs, like strcmp. */
int js_compare_points(const double *a, const double *b, size_t dimensions);

/* Gives each point its front: 0 if nothing dominates it, 1 if only front 0 does, and so on. */
bool js_rank_points(js_points points, size_t *ranks, const js_stop *stop, js_error *error);

/* Of one coordinate, over the finite points. */
typedef struct {
    double low;
    double range; /* not above 0 when there is none */
} js_extent;

js_extent js_extent_of(js_points points, size_t coordinate);

/* The point nearest to the ideal one, with each coordinate scaled by the set's range. The set
 * must be finite and not empty. */
size_t js_knee_point(js_points points);

/* The first point with the least value of one coordinate. */
size_t js_least_point(js_points points, size_t coordinate);

#endif

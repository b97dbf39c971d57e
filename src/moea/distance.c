#include "moea/distance.h"

#include <math.h>

/* To the nearest of `points` that is not `from` itself. */
static double nearest_squared(js_points points, const double *from, const double *itself,
                              bool only_worse) {
    double nearest = INFINITY;
    for (size_t i = 0; i < points.count; i++) {
        const double *point = js_point(points, i);
        double sum = 0;
        for (size_t k = 0; k < points.dimensions; k++) {
            double gap = only_worse && point[k] < from[k] ? 0 : point[k] - from[k];
            sum += gap * gap;
        }
        nearest = point != itself && sum < nearest ? sum : nearest;
    }
    return nearest;
}

js_igd js_igd_of(js_points front, js_points reference) {
    js_igd sums = {0};
    for (size_t i = 0; i < reference.count; i++) {
        double squared = nearest_squared(front, js_point(reference, i), NULL, false);
        sums.paper += squared;
        sums.mean += sqrt(squared);
        sums.plus += sqrt(nearest_squared(front, js_point(reference, i), NULL, true));
    }
    double n = (double)reference.count;
    return (js_igd){sqrt(sums.paper) / n, sums.mean / n, sums.plus / n};
}

/* Welford's running variance, which needs no list of the distances. */
double js_spacing(js_points front) {
    if (front.count < 2) {
        return NAN;
    }
    double mean = 0;
    double squares = 0;
    for (size_t i = 0; i < front.count; i++) {
        double distance =
            sqrt(nearest_squared(front, js_point(front, i), js_point(front, i), false));
        double step = distance - mean;
        mean += step / (double)(i + 1);
        squares += step * (distance - mean);
    }
    return sqrt(squares / (double)(front.count - 1));
}

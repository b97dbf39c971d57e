#include "moea/distance.h"

#include <math.h>

/* To the nearest of `points` that is not `from` itself. */
static double nearest_squared(js_points points, const double *from, const double *itself) {
    double nearest = INFINITY;
    for (size_t i = 0; i < points.count; i++) {
        const double *point = js_point(points, i);
        double sum = 0;
        for (size_t k = 0; k < points.dimensions; k++) {
            sum += (point[k] - from[k]) * (point[k] - from[k]);
        }
        nearest = point != itself && sum < nearest ? sum : nearest;
    }
    return nearest;
}

double js_igd(js_points front, js_points reference) {
    double sum = 0;
    for (size_t i = 0; i < reference.count; i++) {
        sum += nearest_squared(front, js_point(reference, i), NULL);
    }
    return sqrt(sum) / (double)reference.count;
}

/* Welford's running variance, which needs no list of the distances. */
double js_spacing(js_points front) {
    if (front.count < 2) {
        return NAN;
    }
    double mean = 0;
    double squares = 0;
    for (size_t i = 0; i < front.count; i++) {
        double distance = sqrt(nearest_squared(front, js_point(front, i), js_point(front, i)));
        double step = distance - mean;
        mean += step / (double)(i + 1);
        squares += step * (distance - mean);
    }
    return sqrt(squares / (double)(front.count - 1));
}

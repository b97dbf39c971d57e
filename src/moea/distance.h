/* The indicators that rest on Euclidean distances between finite points. Lower is better. */
#ifndef JS_MOEA_DISTANCE_H
#define JS_MOEA_DISTANCE_H

#include "moea/dominance.h"

/* Inverted generational distances. Each point of the n in `reference` has a distance d to the
 * nearest point of `front`. All are infinite for an empty front. */
typedef struct {
    double paper; /* sqrt(sum of d^2) / n */
    double mean;  /* the mean of d, which most of the literature calls IGD */
    double plus;  /* IGD+: that mean, counting only the objectives in which the front is worse */
} js_igd;

js_igd js_igd_of(js_points front, js_points reference);

/* The sample standard deviation of each point's distance to its nearest neighbour. NaN for fewer
 * than two points. */
double js_spacing(js_points front);

#endif

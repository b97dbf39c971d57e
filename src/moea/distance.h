/* The indicators that rest on Euclidean distances between finite points. Lower is better. */
#ifndef JS_MOEA_DISTANCE_H
#define JS_MOEA_DISTANCE_H

#include "moea/dominance.h"

/* Inverted generational distance: sqrt(sum of d^2) / n over the n points of `reference`, where d
 * is the distance to the nearest point of `front`. Infinite for an empty front. */
double js_igd(js_points front, js_points reference);

/* The sample standard deviation of each point's distance to its nearest neighbour. NaN for fewer
 * than two points. */
double js_spacing(js_points front);

#endif

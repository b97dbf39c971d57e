/* SPEA2's environmental selection (Zitzler, Laumanns and Thiele, 2001). */
#ifndef JS_MOEA_SPEA2_H
#define JS_MOEA_SPEA2_H

#include "moea/rank_and_crowding.h"

/* Fills in one entry for each point. The first `archive_size` are the next archive, fittest
 * first. An entry's rank is the raw fitness: the summed strengths of the points that dominate
 * it. Its crowding is the distance to the k-th nearest point, for k = floor(sqrt(count)).
 *
 * Distances are Euclidean, with each coordinate divided by its range among the non-dominated
 * points, so that units do not matter. A point that is not finite is infinitely far from all. */
bool js_spea2_select(js_points points, size_t archive_size, js_rank_and_crowding *ranking,
                     const js_stop *stop, js_error *error);

#endif

/* NSGA-II's ordering of points (Deb, Pratap, Agarwal and Meyarivan, 2002). */
#ifndef JS_MOEA_NSGA2_H
#define JS_MOEA_NSGA2_H

#include "moea/rank_and_crowding.h"

/* Fills in one entry for each point, best first: by rank, then the least crowded, then by
 * index. The survivors of a generation are the first of these. Crowding is infinite at the ends
 * of a front. */
bool js_nsga2_sort(js_points points, js_rank_and_crowding *ranking, const js_stop *stop,
                   js_error *error);

#endif

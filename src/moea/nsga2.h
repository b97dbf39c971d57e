/* NSGA-II's ordering of points (Deb, Pratap, Agarwal and Meyarivan, 2002). */
#ifndef JS_MOEA_NSGA2_H
#define JS_MOEA_NSGA2_H

#include "moea/dominance.h"

typedef struct {
    size_t index; /* of the point */
    size_t rank;
    double crowding; /* infinite at the ends of a front */
} js_standing;

/* Fills in one standing for each point, best first: by rank, then the least crowded, then by
 * index. The survivors of a generation are the first of these. */
bool js_nsga2_sort(js_points points, js_standing *standings, js_error *error);

#endif

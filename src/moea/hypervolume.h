/* The exact hypervolume, in any number of dimensions. */
#ifndef JS_MOEA_HYPERVOLUME_H
#define JS_MOEA_HYPERVOLUME_H

#include "moea/dominance.h"

/* The volume that the points dominate, up to the reference point `corner`. A point that is not
 * below the corner in every coordinate adds nothing. */
bool js_hypervolume(js_points points, const double *corner, double *volume, js_error *error);

#endif

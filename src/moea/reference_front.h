/* Rates sets of points against one reference front. */
#ifndef JS_MOEA_REFERENCE_FRONT_H
#define JS_MOEA_REFERENCE_FRONT_H

#include "moea/distance.h"
#include "moea/point_list.h"

/* The hypervolume's cost grows exponentially with these. */
enum { JS_MAX_DIMENSIONS = 10 };

typedef struct {
    bool raw; /* do not scale the reference front to 0 .. 1 */
    /* The hypervolume's reference point, after any scaling. With NULL it lies a tenth of the range
     * beyond the reference front, which is 1.1 when scaled. */
    const double *corner;
} js_indicator_options;

typedef struct {
    js_point_list front; /* owned; the reference front as it was given */
    js_point_list scaled_front;
    double origin[JS_MAX_DIMENSIONS];
    double unit[JS_MAX_DIMENSIONS];
    double corner[JS_MAX_DIMENSIONS];
    double volume;
} js_reference_front;

/* The reference front is the front of `points`. Where it has no range, as with one objective,
 * the range of `rated` stands in, and failing that 1. Destroy it afterwards, also on failure. */
bool js_reference_front_create(js_reference_front *reference, js_points points, js_points rated,
                               js_indicator_options options, js_error *error);
void js_reference_front_destroy(js_reference_front *reference);

/* Of a set's distinct, finite, non-dominated points. What is not defined is NaN. */
typedef struct {
    size_t front_size;
    double hypervolume;
    double hvr; /* as a share of the reference front's */
    js_igd igd;
    double spacing;
} js_indicators;

bool js_reference_front_rate(const js_reference_front *reference, js_points points,
                             js_indicators *indicators, js_error *error);

#endif

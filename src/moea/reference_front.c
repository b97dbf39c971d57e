#include "moea/reference_front.h"

#include "moea/distance.h"
#include "moea/hypervolume.h"

#include <math.h>

#define CORNER_IN_RANGES 1.1

/* The front is found first, since scaling could round two points into one. */
static bool scale_front(const js_reference_front *reference_front, js_points points,
                        js_point_list *scaled, js_error *error) {
    *scaled = (js_point_list){.dimensions = reference_front->front.dimensions};
    if (!js_point_list_add(scaled, points, error)) {
        return false;
    }
    js_point_list_keep_front(scaled);
    for (size_t i = 0; i < scaled->count * scaled->dimensions; i++) {
        size_t k = i % scaled->dimensions;
        scaled->values[i] =
            (scaled->values[i] - reference_front->origin[k]) / reference_front->unit[k];
    }
    return true;
}

bool js_reference_front_create(js_reference_front *reference_front, js_points reference,
                               js_points rated, js_indicator_options options, js_error *error) {
    js_reference_front *y = reference_front;
    *y = (js_reference_front){.front = {.dimensions = reference.dimensions}};
    if (!js_point_list_add(&y->front, reference, error)) {
        return false;
    }
    js_point_list_keep_front(&y->front);
    for (size_t k = 0; k < reference.dimensions; k++) {
        js_extent span = js_extent_of(js_points_of(&y->front), k);
        span.range = span.range > 0 ? span.range : js_extent_of(rated, k).range;
        span.range = span.range > 0 ? span.range : 1;
        y->origin[k] = options.raw ? 0 : span.low;
        y->unit[k] = options.raw ? 1 : span.range;
        y->corner[k] = options.raw ? span.low + CORNER_IN_RANGES * span.range : CORNER_IN_RANGES;
        y->corner[k] = options.corner ? options.corner[k] : y->corner[k];
    }
    return scale_front(y, js_points_of(&y->front), &y->scaled_front, error) &&
           js_hypervolume(js_points_of(&y->scaled_front), y->corner, &y->volume, error);
}

void js_reference_front_destroy(js_reference_front *reference_front) {
    js_point_list_destroy(&reference_front->front);
    js_point_list_destroy(&reference_front->scaled_front);
}

bool js_reference_front_rate(const js_reference_front *reference_front, js_points points,
                             js_indicators *indicators, js_error *error) {
    js_point_list scaled;
    double volume = 0;
    bool ok = scale_front(reference_front, points, &scaled, error) &&
              js_hypervolume(js_points_of(&scaled), reference_front->corner, &volume, error);
    js_points front = js_points_of(&scaled);
    *indicators = (js_indicators){
        .front_size = front.count,
        .hypervolume = volume,
        .hvr = reference_front->volume > 0 ? volume / reference_front->volume : NAN,
        .igd = js_igd(front, js_points_of(&reference_front->scaled_front)),
        .spacing = js_spacing(front),
    };
    js_point_list_destroy(&scaled);
    return ok;
}

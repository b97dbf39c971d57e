#include "moea/reference_front.h"

#include "moea/hypervolume.h"

#include <math.h>

#define CORNER_IN_RANGES 1.1

/* The front is found first, since scaling could round two points into one. */
static bool scale_front(const js_reference_front *reference, js_points points,
                        js_point_list *scaled, js_error *error) {
    *scaled = (js_point_list){.dimensions = reference->front.dimensions};
    if (!js_point_list_add(scaled, points, error)) {
        return false;
    }
    js_point_list_keep_front(scaled);
    for (size_t i = 0; i < scaled->count * scaled->dimensions; i++) {
        size_t k = i % scaled->dimensions;
        scaled->values[i] = (scaled->values[i] - reference->origin[k]) / reference->unit[k];
    }
    return true;
}

bool js_reference_front_create(js_reference_front *reference, js_points points, js_points rated,
                               js_indicator_options options, js_error *error) {
    *reference = (js_reference_front){.front = {.dimensions = points.dimensions}};
    if (!js_point_list_add(&reference->front, points, error)) {
        return false;
    }
    js_point_list_keep_front(&reference->front);
    for (size_t k = 0; k < points.dimensions; k++) {
        js_extent span = js_extent_of(js_points_of(&reference->front), k);
        span.range = span.range > 0 ? span.range : js_extent_of(rated, k).range;
        span.range = span.range > 0 ? span.range : 1;
        reference->origin[k] = options.raw ? 0 : span.low;
        reference->unit[k] = options.raw ? 1 : span.range;
        reference->corner[k] =
            options.raw ? span.low + CORNER_IN_RANGES * span.range : CORNER_IN_RANGES;
        reference->corner[k] = options.corner ? options.corner[k] : reference->corner[k];
    }
    return scale_front(reference, js_points_of(&reference->front), &reference->scaled_front,
                       error) &&
           js_hypervolume(js_points_of(&reference->scaled_front), reference->corner,
                          &reference->volume, error);
}

void js_reference_front_destroy(js_reference_front *reference) {
    js_point_list_destroy(&reference->front);
    js_point_list_destroy(&reference->scaled_front);
}

bool js_reference_front_rate(const js_reference_front *reference, js_points points,
                             js_indicators *indicators, js_error *error) {
    js_point_list scaled;
    double volume = 0;
    bool ok = scale_front(reference, points, &scaled, error) &&
              js_hypervolume(js_points_of(&scaled), reference->corner, &volume, error);
    js_points front = js_points_of(&scaled);
    *indicators = (js_indicators){
        .front_size = front.count,
        .hypervolume = volume,
        .hvr = reference->volume > 0 ? volume / reference->volume : NAN,
        .igd = js_igd_of(front, js_points_of(&reference->scaled_front)),
        .spacing = js_spacing(front),
    };
    js_point_list_destroy(&scaled);
    return ok;
}

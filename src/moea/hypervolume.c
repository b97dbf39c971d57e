/* Points are taken in order of their first coordinate. Each adds a slab from there to the corner,
 * whose cross-section is what it dominates in the other coordinates and no earlier point does.
 * That is its box, less the volume of the earlier points clipped to the box (While, Bradstreet and
 * Barone, 2012). */
#include "moea/hypervolume.h"

#include "moea/point_list.h"

#include <math.h>

static double box_volume(const double *point, const double *corner, size_t dimensions) {
    double volume = 1;
    for (size_t k = 0; k < dimensions; k++) {
        volume *= corner[k] - point[k];
    }
    return volume;
}

/* Along a sorted front of two dimensions, the second coordinate only falls. */
static double staircase_area(js_points front, const double *corner) {
    double area = 0;
    double ceiling = corner[1];
    for (size_t i = 0; i < front.count; i++) {
        const double *point = js_point(front, i);
        area += (corner[0] - point[0]) * (ceiling - point[1]);
        ceiling = point[1];
    }
    return area;
}

static bool clip(js_point_list *clipped, js_points points, const double *box, js_error *error) {
    clipped->count = 0;
    bool ok = js_point_list_add(clipped, points, error);
    for (size_t i = 0; ok && i < points.count * points.dimensions; i++) {
        clipped->values[i] = fmax(clipped->values[i], box[i % points.dimensions]);
    }
    return ok;
}

/* Reduces the list to its front. All points are below the corner. */
static bool measure(js_point_list *list, const double *corner, double *volume, js_error *error) {
    js_point_list_keep_front(list);
    js_points front = js_points_of(list);
    *volume = 0;
    if (front.count == 1) {
        *volume = box_volume(front.values, corner, front.dimensions);
        return true;
    }
    if (front.dimensions == 2) {
        *volume = staircase_area(front, corner);
        return true;
    }
    js_point_list earlier = {.dimensions = front.dimensions - 1};
    js_point_list clipped = earlier;
    bool ok = true;
    for (size_t i = 0; ok && i < front.count; i++) {
        const double *point = js_point(front, i);
        double taken = 0;
        ok = clip(&clipped, js_points_of(&earlier), point + 1, error) &&
             measure(&clipped, corner + 1, &taken, error) &&
             js_point_list_add(&earlier, (js_points){point + 1, 1, earlier.dimensions}, error);
        js_point_list_keep_front(&earlier);
        *volume += (corner[0] - point[0]) *
                   (box_volume(point + 1, corner + 1, earlier.dimensions) - taken);
    }
    js_point_list_destroy(&earlier);
    js_point_list_destroy(&clipped);
    return ok;
}

bool js_hypervolume(js_points points, const double *corner, double *volume, js_error *error) {
    js_point_list inside = {.dimensions = points.dimensions};
    bool ok = true;
    for (size_t i = 0; ok && i < points.count; i++) {
        const double *point = js_point(points, i);
        bool below = true;
        for (size_t k = 0; k < points.dimensions; k++) {
            below = below && point[k] < corner[k];
        }
        ok = !below || js_point_list_add(&inside, (js_points){point, 1, points.dimensions}, error);
    }
    ok = ok && measure(&inside, corner, volume, error);
    js_point_list_destroy(&inside);
    return ok;
}

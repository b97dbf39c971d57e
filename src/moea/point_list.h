/* A set of points that owns its coordinates. */
#ifndef JS_MOEA_POINT_LIST_H
#define JS_MOEA_POINT_LIST_H

#include "moea/dominance.h"

/* Starts as {.dimensions = d}. */
typedef struct {
    double *values;
    size_t count;
    size_t dimensions;
    size_t capacity;
} js_point_list;

/* Valid until the list changes. */
static inline js_points js_points_of(const js_point_list *list) {
    return (js_points){list->values, list->count, list->dimensions};
}

/* `points` has the list's dimensions, and is no part of it. */
bool js_point_list_add(js_point_list *list, js_points points, js_error *error);

/* Keeps the finite points that no other dominates, each once, in lexicographic order. */
void js_point_list_keep_front(js_point_list *list);

void js_point_list_destroy(js_point_list *list);

#endif

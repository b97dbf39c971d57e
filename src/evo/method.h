/* A training method is a representation and a way to order policies for survival. */
#ifndef JS_EVO_METHOD_H
#define JS_EVO_METHOD_H

#include "evo/representation.h"

typedef struct {
    const char *name;
    const js_representation *representation;
    bool (*sort)(js_points points, js_standing *standings, js_error *error);
} js_method;

enum { JS_METHOD_COUNT = 1 };

extern const js_method js_methods[JS_METHOD_COUNT];

#endif

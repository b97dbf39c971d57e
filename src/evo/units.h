/* A rule should decide alike whether times are in minutes or hours. It does if it only adds and
 * compares like with like. Constants, weights and counts have no unit. */
#ifndef JS_EVO_UNITS_H
#define JS_EVO_UNITS_H

#include "rule/rule.h"

typedef struct {
    double power;  /* of time; NaN for the constant 0, which fits any */
    size_t faults; /* functions whose arguments do not fit */
} js_unit;

/* Of the subtree whose root is at `at`. */
js_unit js_unit_of(const js_node *nodes, size_t at);

#endif

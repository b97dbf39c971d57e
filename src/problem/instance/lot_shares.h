/* How far an operation with transfer lots has got. The simulator and the planner must agree. */
#ifndef JS_PROBLEM_INSTANCE_LOT_SHARES_H
#define JS_PROBLEM_INSTANCE_LOT_SHARES_H

#include "problem/instance/constraints.h"

#define JS_SAME_SHARE 1e-12 /* two that are closer differ only by rounding */

/* The share of its work that is done after so many lots. */
static inline double js_lot_share(const js_operation_constraints *own, uint32_t lots) {
    return lots < own->lots ? lots * own->transfer / own->quantity : 1;
}

#endif

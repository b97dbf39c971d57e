/* What no plan of an order book can beat. Set-ups and the lack of operators only add
 * time, so the bounds leave them out. */
#ifndef JS_PLAN_BOUNDS_H
#define JS_PLAN_BOUNDS_H

#include "plan/goal.h"

typedef struct {
    double makespan;
    js_plan_value value; /* each of its parts is a bound on its own */
} js_plan_bounds;

/* For a book whose frozen steps are settled. */
bool js_find_bounds(js_plan_bounds *bounds, const js_order_book *book, const js_goal *goal,
                    js_error *error);

#endif

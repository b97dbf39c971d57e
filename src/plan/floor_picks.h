/* What the idle machines of a floor start, as in sim/decision/list_picks.h. */
#ifndef JS_PLAN_FLOOR_PICKS_H
#define JS_PLAN_FLOOR_PICKS_H

#include "plan/floor_state.h"

/* Gives the pending machines their turns, and those whose requests can be served. */
void js_start_what_can(js_floor *f);

/* Puts an operation that began before the plan on its machine. */
void js_take_over(js_floor *f, uint32_t operation);

#endif

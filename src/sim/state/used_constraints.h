/* A dispatcher's instance always has room for constraints, whether or not its jobs have any. */
#ifndef JS_SIM_STATE_USED_CONSTRAINTS_H
#define JS_SIM_STATE_USED_CONSTRAINTS_H

#include "sim/state/shop_state.h"

/* Whether the shop has any, or a job that is in it. */
bool js_state_uses_constraints(const js_shop_state *state);

#endif

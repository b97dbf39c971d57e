/* A shop state's decisions: steps 2 and 3 of an instant in simulate.h. */
#ifndef JS_SIM_DECIDE_H
#define JS_SIM_DECIDE_H

#include "sim/shop_state.h"

/* Ends the transports that are due, routes what waits, and advises idle machines. Returns how many
 * `decisions` there are. */
size_t js_state_decide(js_shop_state *state);

#endif

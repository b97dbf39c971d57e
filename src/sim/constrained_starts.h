/* What idle machines start in a shop with resources or batches, under either routing. For use
 * inside sim only. */
#ifndef JS_SIM_CONSTRAINED_STARTS_H
#define JS_SIM_CONSTRAINED_STARTS_H

#include "sim/shop_state.h"

/* Gives the pending machines their turns. Adds routes and then starts to the `count` decisions
 * there are, and returns the new count. */
size_t js_choose_constrained_starts(js_shop_state *state, size_t count);

#endif

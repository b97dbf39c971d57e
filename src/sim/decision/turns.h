/* The second half of a pass: what idle machines start. For use inside sim only. */
#ifndef JS_SIM_DECISION_TURNS_H
#define JS_SIM_DECISION_TURNS_H

#include "sim/state/shop_state.h"

/* Whether one machine's start can depend on more than its queue and the routing. */
static inline bool js_has_constrained_starts(const js_shop_state *state) {
    return state->shop->features & (JS_HAS_RESOURCES | JS_HAS_BATCHES) || state->lists;
}

/* Machines then choose in the order of the paper's loop, and round as it does. RND's draws and the
 * last bit of WINQ depend on that. Otherwise they go by their numbers. */
static inline bool js_takes_papers_turns(const js_shop_state *state) {
    return !state->pulls && !js_has_constrained_starts(state);
}

/* Call once the pass has its `starters`. */
void js_begin_turns(js_shop_state *state);

/* Adds to the pass's starts and routes. False at a decision point. */
bool js_take_turns(js_shop_state *state);

#endif

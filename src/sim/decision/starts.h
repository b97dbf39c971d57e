/* Tells a machine to start a pick, with the rest of its batch. For use inside sim only. */
#ifndef JS_SIM_DECISION_STARTS_H
#define JS_SIM_DECISION_STARTS_H

#include "sim/state/shop_state.h"

/* This may open a batch, which has to be filled before any other machine picks. */
void js_advise_start(js_shop_state *state, const js_pick *picked);

bool js_fill_open_batch(js_shop_state *state);

/* False at a decision point. */
static inline bool js_fill_batch(js_shop_state *state) {
    return state->pass.batch.leader == JS_NO_JOB || js_fill_open_batch(state);
}

#endif

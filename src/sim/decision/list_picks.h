/* What machines start when they follow the work lists of a plan. For use inside sim only. */
#ifndef JS_SIM_DECISION_LIST_PICKS_H
#define JS_SIM_DECISION_LIST_PICKS_H

#include "sim/state/shop_state.h"

bool js_list_decides(js_shop_state *state, uint32_t number);

/* For lists that name members, when the run begins. */
void js_take_over_members(js_shop_state *state);

/* Whether there are lists, and its own still decides for the machine. */
static inline bool js_follows_list(js_shop_state *state, uint32_t number) {
    return state->lists && js_list_decides(state, number);
}

/* For such a machine when it is idle: the job that it starts, or JS_NO_JOB if it waits. */
uint32_t js_pick_from_list(js_shop_state *state, uint32_t number);

/* The operation that follows `last` in the listed batch of `leader`, or JS_NO_OPERATION. It takes
 * its size from *room. */
uint32_t js_next_in_listed_batch(const js_shop_state *state, const js_pick *leader, uint32_t last,
                                 double *room);

bool js_is_queued(const js_shop_state *state, uint32_t operation);

static inline double js_not_before(const js_shop_state *state, uint32_t operation) {
    return state->lists->not_before ? state->lists->not_before[operation] : 0;
}

/* Has an idle machine pick again then. Returns JS_NO_JOB. */
uint32_t js_wait_until(js_shop_state *state, uint32_t number, double time);

#endif

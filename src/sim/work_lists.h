/* Machines that follow a plan. Each does the operations on its list in order, and waits for the
 * next if that has not come yet. Once its list is done, the policy chooses. */
#ifndef JS_SIM_WORK_LISTS_H
#define JS_SIM_WORK_LISTS_H

#include "sim/run.h"
#include "sim/shop_state.h"

/* Whether its list still decides for the machine. */
bool js_follows_list(js_shop_state *state, uint32_t number);

/* For such a machine when it is idle: the job that it starts, or JS_NO_JOB if it waits. */
uint32_t js_pick_from_list(js_shop_state *state, uint32_t number);

/* The operation that follows `last` in the listed batch of `leader`, or JS_NO_OPERATION. It takes
 * its size from *room. */
uint32_t js_next_in_listed_batch(const js_shop_state *state, const js_pick *leader, uint32_t last,
                                 double *room);

bool js_is_queued(const js_shop_state *state, uint32_t operation);

#endif

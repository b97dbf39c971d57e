/* Batches in a shop state. The machine's `running` is one of its batch, and the others follow from
 * that one's job by `next_in_batch`. */
#ifndef JS_SIM_STATE_BATCHES_H
#define JS_SIM_STATE_BATCHES_H

#include "sim/state/shop_state.h"

/* JS_NO_JOB after the last. */
static inline uint32_t js_next_in_batch(const js_shop_state *state, uint32_t job) {
    return state->ties ? state->ties[job].next_in_batch - 1 : JS_NO_JOB;
}

/* The same by operations, from the machine's `running` on; NULL after the last. */
static inline const js_operation *js_next_operation_in_batch(const js_shop_state *state,
                                                             uint32_t number,
                                                             const js_operation *operation) {
    uint32_t job = js_state_job_of(state, operation);
    uint32_t next = state->jobs[job].machine == number ? js_next_in_batch(state, job) : JS_NO_JOB;
    return next != JS_NO_JOB ? js_state_operation(state, next) : NULL;
}

static inline double js_size_of(const js_shop_state *state, uint32_t job) {
    return state->instance->constraints ? state->instance->constraints->jobs[job].size : 1;
}

/* Sizes such as 0.1 add up with a little error. */
static inline bool js_fits(double size, double room) {
    return size <= room + 1e-9 * size;
}

/* Whether it is of the leader's family, fits into the room, and needs no other resources. */
bool js_may_join_batch(const js_shop_state *state, const js_operation *operation, uint32_t number,
                       const js_operation *leader, double room);

/* For a machine with a batch in process. */
double js_batch_room(js_shop_state *state, uint32_t number);

/* Takes a queued job into its machine's batch, which then lasts for the longest of their times. */
void js_join_batch(js_shop_state *state, uint32_t job);

/* Just the link, for a job that is running there. */
void js_link_into_batch(js_shop_state *state, uint32_t job, uint32_t number);

/* False, with nothing changed, if a running job is alone on its machine. */
bool js_leave_batch(js_shop_state *state, uint32_t job);

#endif

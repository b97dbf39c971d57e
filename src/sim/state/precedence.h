/* What a job waits for before it is routed: its parts, the end of a wait, and its turn. */
#ifndef JS_SIM_STATE_PRECEDENCE_H
#define JS_SIM_STATE_PRECEDENCE_H

#include "sim/state/shop_state.h"

/* These take a job that is nowhere. The first waits for its parts and for the outside steps that
 * its route begins with. `left` is as js_live_job.machine says. */
void js_state_admit(js_shop_state *state, uint32_t job);
void js_state_rest_until(js_shop_state *state, uint32_t job, double time, uint32_t left);
void js_state_await_route(js_shop_state *state, uint32_t job, uint32_t left);

/* Likewise. Its waits end at `ready`, but its present operation may have an earliest start too. */
void js_state_reach_operation(js_shop_state *state, uint32_t job, double ready, uint32_t left);

/* Likewise, but only if it has parts to wait for. */
bool js_state_hold(js_shop_state *state, uint32_t job);

/* For jobs that were appended to those that wait. */
void js_state_sort_waiting(js_shop_state *state);

/* For a loop that may hand many jobs to those three. Call the first before each, with a count that
 * starts as 0, and the second at the end. In between, the lists may be out of order. */
void js_state_count_move(js_shop_state *state, size_t *moves);
void js_state_end_moves(js_shop_state *state, size_t moves);

/* Call when a job has left, complete or not. Its assemblies can start from `ready` on. */
void js_state_release_assemblies(js_shop_state *state, uint32_t part, double ready);

/* When the wait and the outside steps after this operation would end, if they began now. */
double js_wait_end(const js_shop_state *state, const js_operation *operation);

#endif

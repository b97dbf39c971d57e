/* Tells a shop state what has happened. */
#ifndef JS_SIM_STATE_UPDATES_H
#define JS_SIM_STATE_UPDATES_H

#include "sim/state/precedence.h"

/* Call once a new state is placed. */
void js_state_begin(js_shop_state *state);

/* Call after changing a machine's hours or its fields directly. */
void js_state_reload_machine(js_shop_state *state, uint32_t number);

/* A machine's plan falls behind the clock while it is closed, down, idle or overrunning. Call this
 * before reading it; the moves below do so themselves. */
void js_state_catch_up(js_shop_state *state, uint32_t number);

/* WQT, without changing anything. */
double js_state_work(const js_shop_state *state, uint32_t number);

/* Has the next decision look at the machine. */
void js_state_mark_pending(js_shop_state *state, uint32_t number);

/* The machine is no longer told to start anything, and lets go of what it took for that. */
void js_state_take_back_advice(js_shop_state *state, uint32_t number);

/* These two take a job that is nowhere. The machine's free_at must count it already. */
void js_state_enqueue(js_shop_state *state, uint32_t job, const js_candidate *chosen,
                      double joined);
void js_state_send(js_shop_state *state, uint32_t job, const js_candidate *chosen, double arrival);

/* These bring a shared job back: when it set off, then each queue that it is in, and last its way
 * to the others. If the policy is now one that pushes, the job then waits to be routed. */
void js_state_restore_share(js_shop_state *state, uint32_t job, double ready);
void js_state_restore_shared_row(js_shop_state *state, uint32_t job, const js_candidate *candidate,
                                 double joined);
void js_state_resume_share(js_shop_state *state, uint32_t job);

bool js_state_has_row(const js_shop_state *state, uint32_t job, uint32_t number);

/* Takes a job's present operation from wherever it is, and leaves the job absent. */
void js_state_withdraw(js_shop_state *state, uint32_t job);

/* The same for good, with its earlier operations that are still running. */
void js_state_cancel(js_shop_state *state, uint32_t job);

/* Starts a job that is not running, on a candidate where it has been for `age` already. That is
 * idle, or the job joins its batch. Returns the set-up time. */
double js_state_start(js_shop_state *state, uint32_t job, const js_candidate *chosen, double age);

/* Call when the `available` of a job's present operation has changed, which has not started. */
void js_state_follow_earliest_start(js_shop_state *state, uint32_t job);

/* Lets a running job go on to its next operation, while this one keeps its machine. */
void js_state_transfer(js_shop_state *state, uint32_t job);

/* Ends the job's operation on this machine. True when that completes the job. */
bool js_state_finish(js_shop_state *state, uint32_t job, uint32_t number);

/* The machine must be in the other state. The first only marks it. */
void js_state_mark_down(js_shop_state *state, uint32_t number, bool down);
void js_state_set_down(js_shop_state *state, uint32_t number, bool down, bool keep_queue);

#endif

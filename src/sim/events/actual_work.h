/* Operations as they really go on the general path: with batches, transfer lots, halts and
 * cancellations. For use inside sim only. */
#ifndef JS_SIM_EVENTS_ACTUAL_WORK_H
#define JS_SIM_EVENTS_ACTUAL_WORK_H

#include "sim/events/run_state.h"
#include "sim/future/drawn_future.h"

/* Starts a job's present operation, in an instance with constraints. It may have begun earlier. */
void js_start_work(js_simulation *s, uint32_t job, const js_candidate *chosen, double started_at);

/* Takes up the operation that the machine has in a snapshot. */
void js_resume_work(js_simulation *s, uint32_t number, const js_drawn_work *work);

/* The machine's event has come. */
void js_end_portion(js_simulation *s, uint32_t number);

/* Counts a job that needs no machine from now on. Outside steps may put off its completion. */
void js_complete_job(js_simulation *s, uint32_t job);

/* Stops or resumes the machine's work, as the shop state says. */
void js_follow_halt(js_simulation *s, uint32_t number);

/* Call before a job is cancelled. */
void js_cut_work_short(js_simulation *s, uint32_t job);

/* Lets a running job go on to its next operation, with its first transfer lot. */
void js_hand_job_on(js_simulation *s, uint32_t job);

#endif

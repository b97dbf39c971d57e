/* The shop floor as it follows a plan from instant to instant. It gives the simulator's times, but
 * keeps nothing that only rules read. So its state is small enough to be saved often. */
#ifndef JS_PLAN_FLOOR_H
#define JS_PLAN_FLOOR_H

#include "plan/floor_state.h"

bool js_floor_create(js_floor *floor, js_pool *pool, js_sequence *sequence, js_error *error);

/* These two begin a run, with empty logs. */
void js_floor_begin(js_floor *floor);

/* `saved` is a copy of the state from before the instants at `time`. Up to then, the sequence must
 * have the times of that run, and give the same again. */
void js_floor_resume(js_floor *floor, const js_floor_state *saved, double time);

/* Goes through the instants before `until`, and returns the next one's time. An operation gets its
 * times in the sequence when it ends. */
double js_floor_run(js_floor *floor, double until);

/* Whether the machines are at the same point as in a saved state. */
bool js_floor_is_as(const js_floor *floor, const js_floor_state *saved);

/* Takes back the times that this run has written. */
void js_floor_undo(js_floor *floor);

#endif

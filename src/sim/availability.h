/* Whether a machine can start, and its plan when it halts or goes on. For use inside sim only. */
#ifndef JS_SIM_AVAILABILITY_H
#define JS_SIM_AVAILABILITY_H

#include "sim/moves.h"

#include <math.h>

/* Sets what follows from its being up or down, and makes it ask its calendar anew. */
static inline void js_reset_availability(js_shop_state *state, uint32_t number) {
    js_machine_state *own = &state->machine_states[number];
    own->working = state->queues.view.machines[number].running && !js_is_halted(state, number);
    own->penalty = state->down[number] ? INFINITY : 0;
    own->steady_until = -INFINITY;
    own->open_by_then = NAN;
}

/* Call when js_is_halted may have changed for a machine that had caught up. */
static inline void js_follow_availability(js_shop_state *state, uint32_t number) {
    js_reset_availability(state, number);
    state->machine_states[number].paused_work =
        js_is_halted(state, number) ? state->queues.view.machines[number].busy_until - state->now
                                    : 0;
}

/* Now, or when it next opens. */
JS_HOT double js_open_from(const js_shop_state *state, const js_machine_state *own) {
    double now = state->now;
    if (now < own->open_until - js_time_tolerance(now) || !own->cursor) {
        return now;
    }
    double opens = js_cursor_of(own, now)->next_open;
    return opens > now ? js_shop_moment(state->shop, opens) : now;
}

/* For an idle machine, which catches up. If it is closed, it becomes pending again when it opens.
 */
JS_HOT bool js_can_start(js_shop_state *state, uint32_t number) {
    js_machine_state *own = &state->machine_states[number];
    if (JS_RARELY(own->penalty > 0)) {
        return false;
    }
    js_catch_up(state, number, state->now);
    double opens = js_open_from(state, own);
    if (opens > state->now) {
        own->opens = opens;
        state->next_opening = js_earlier(state->next_opening, opens);
    }
    return opens <= state->now;
}

#endif

/* Whether a machine can start, and its plan when it halts or goes on. For use inside sim only. */
#ifndef JS_SIM_STATE_AVAILABILITY_H
#define JS_SIM_STATE_AVAILABILITY_H

#include "sim/state/moves.h"

#include <math.h>

/* Sets what follows from its being up or down, and makes it ask its calendar anew. */
static inline void js_reset_availability(js_shop_state *state, uint32_t number) {
    js_machine *machine = js_machine_at(state, number);
    machine->working = machine->running && !js_is_halted(state, number);
    machine->penalty = state->down[number] ? INFINITY : 0;
    machine->steady_until = -INFINITY;
    machine->open_by_then = NAN;
}

/* Call when js_is_halted may have changed for a machine that had caught up. */
static inline void js_follow_availability(js_shop_state *state, uint32_t number) {
    js_machine *machine = js_machine_at(state, number);
    js_reset_availability(state, number);
    machine->paused_work = js_is_halted(state, number) ? machine->busy_until - state->now : 0;
}

/* If not, only its calendar can tell. */
JS_HOT bool js_is_surely_open(const js_machine *machine, double time) {
    return time < machine->open_until - js_time_tolerance(time);
}

/* The open time since 0. */
JS_HOT double js_open_by_now(const js_machine *machine, double now) {
    return machine->cursor ? js_cursor_open_time(js_cursor_of(machine, now), now) : now;
}

/* The time off until a machine that has caught up has done so much work. `side` is as for
 * js_cursor_after_work. */
JS_HOT double js_time_off_during(const js_machine *machine, double now, double work, double side) {
    double end = now + work;
    if (js_is_surely_open(machine, end) || !machine->cursor) {
        return 0;
    }
    double off = js_cursor_after_work(js_cursor_of(machine, now), now, work, side) - end;
    return js_if_less(js_time_tolerance(end), off, off, 0);
}

/* Now, or when it next opens. */
JS_HOT double js_open_from(const js_shop_state *state, const js_machine *machine) {
    double now = state->now;
    if (js_is_surely_open(machine, now) || !machine->cursor) {
        return now;
    }
    double opens = js_cursor_of(machine, now)->next_open;
    return opens > now ? js_shop_moment(state->shop, opens) : now;
}

/* For an idle machine that has caught up. If it is closed, it becomes pending again when it opens.
 */
JS_HOT bool js_is_open_for_work(js_shop_state *state, js_machine *machine) {
    if (js_is_surely_open(machine, state->now)) {
        return true;
    }
    double opens = js_open_from(state, machine);
    if (opens > state->now) {
        machine->opens = opens;
        state->next_opening = js_earlier(state->next_opening, opens);
    }
    return opens <= state->now;
}

/* The same for any idle machine, which catches up unless it is down. */
JS_HOT bool js_can_start(js_shop_state *state, js_machine *machine) {
    if (JS_RARELY(machine->penalty > 0)) {
        return false;
    }
    js_catch_up(state, machine, state->now);
    return js_is_open_for_work(state, machine);
}

#endif

/* A machine's plan, and how it follows the clock through time off, breakdowns and overruns. For use
 * inside sim only. */
#ifndef JS_SIM_STATE_CATCH_UP_H
#define JS_SIM_STATE_CATCH_UP_H

#include "base/select.h"
#include "sim/state/shop_state.h"

JS_HOT double js_planned_free_at(const js_machine *machine) {
    return machine->busy_until + machine->queued_work + machine->inbound_work;
}

JS_HOT void js_replan(js_machine *machine) {
    *machine->free_at = js_planned_free_at(machine);
}

/* Its cursor, made valid for the present. */
JS_HOT const js_hours_cursor *js_cursor_of(const js_machine *machine, double now) {
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): only for a machine with hours */
    if (JS_RARELY(now > machine->cursor->valid_until)) {
        js_cursor_move(machine->cursor, now);
    }
    return machine->cursor;
}

JS_HOT void js_follow_cursor(js_machine *machine, const js_hours_cursor *cursor, double open_by_now,
                             double now) {
    machine->open_until = js_later(cursor->open_until, now);
    machine->open_by_then = js_if_less(cursor->open_until, 0, open_by_now, cursor->open_by_then);
    machine->steady_until = cursor->steady_until;
}

/* What follows, for a machine whose `open_by_then` is not known. */
double js_find_time_off(js_machine *machine, double now);

/* Accounts for all time off until now, for a machine that is past its `steady_until`. Returns its
 * new busy_until. */
JS_HOT double js_pass_time_off(js_machine *machine, double now) {
    if (JS_RARELY(!(machine->open_by_then >= 0))) {
        return js_find_time_off(machine, now);
    }
    const js_hours_cursor *cursor = js_cursor_of(machine, now);
    double open_by_now = js_cursor_open_time(cursor, now);
    double off = (now - machine->open_until) - js_later(open_by_now - machine->open_by_then, 0);
    js_follow_cursor(machine, cursor, open_by_now, now);
    return machine->busy_until + machine->working * off;
}

/* Returns when the operation in process will end, and leaves it to the caller to store that. One
 * that overruns is taken to end at any moment. Most machines need nothing, but which ones is as
 * good as random, so the same arithmetic serves those that are open, closed, down and idle. */
JS_HOT double js_delay_work(const js_shop_state *state, js_machine *machine, double now) {
    double busy_until = JS_RARELY(now > machine->steady_until) ? js_pass_time_off(machine, now)
                                                               : machine->busy_until;
    double open_until = machine->open_until;
    double delayed = busy_until + (now - js_earlier(open_until, now)) * machine->working;
    busy_until = js_later(delayed, now + machine->paused_work);
    machine->open_until = js_later(open_until, now);
    if (state->keeps_busy_time) {
        machine->started_work += machine->working * (busy_until - delayed);
    }
    return busy_until;
}

/* Brings a machine's plan up to the clock, and returns its free_at. */
JS_HOT double js_catch_up(const js_shop_state *state, js_machine *machine, double now) {
    double busy_until = js_delay_work(state, machine, now);
    double free_at =
        js_if_unequal(busy_until, machine->busy_until,
                      busy_until + machine->queued_work + machine->inbound_work, *machine->free_at);
    machine->busy_until = busy_until;
    return *machine->free_at = free_at;
}

/* The same for all machines. */
void js_catch_up_all(const js_shop_state *state);

/* That, and notes their successors anew. A shop state does not keep those up, since operations come
 * and go in many ways. */
void js_catch_up_successors(js_shop_state *state);

#endif

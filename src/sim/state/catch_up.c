#include "sim/state/catch_up.h"

double js_find_time_off(js_machine *machine, double now) {
    double from = machine->open_until;
    double busy_until = machine->busy_until;
    machine->steady_until = from;
    if (now > from && machine->cursor) {
        const js_hours_cursor *cursor = js_cursor_of(machine, now);
        busy_until += machine->working * ((now - from) - js_open_time(cursor->hours, from, now));
        js_follow_cursor(machine, cursor, js_cursor_open_time(cursor, now), now);
    } else if (now > from) {
        machine->open_until = machine->steady_until = INFINITY;
    }
    return machine->penalty > 0 ? now + machine->paused_work : busy_until;
}

void js_catch_up_all(const js_shop_state *state) {
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_catch_up(state, js_machine_at(state, number), state->now);
    }
}

void js_catch_up_successors(js_shop_state *state) {
    js_catch_up_all(state);
    js_note_all_successors(&state->queues.look_ahead);
}

#include "sim/moves.h"

double js_find_time_off(js_machine_state *own, double busy_until, double now) {
    double from = own->open_until;
    own->steady_until = from;
    if (now > from && own->cursor) {
        const js_hours_cursor *cursor = js_cursor_of(own, now);
        busy_until += own->working * ((now - from) - js_open_time(cursor->hours, from, now));
        js_follow_cursor(own, cursor, js_cursor_open_time(cursor, now), now);
    } else if (now > from) {
        own->open_until = own->steady_until = INFINITY;
    }
    return own->penalty > 0 ? now + own->paused_work : busy_until;
}

js_transport js_unlist_transport(js_shop_state *state, uint32_t job) {
    js_transport *first = state->transports + state->first_moving;
    size_t place = 0;
    while (first[place].job != job) {
        place++;
    }
    js_transport found = first[place];
    memmove(first + place, first + place + 1, (state->moving_count-- - place) * sizeof *first);
    state->next_arrival = first->arrival;
    return found;
}

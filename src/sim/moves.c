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

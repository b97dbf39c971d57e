#include "sim/state/moves.h"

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

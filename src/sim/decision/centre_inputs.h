/* WINQ's input in a shop with work centres. For use inside sim only. */
#ifndef JS_SIM_DECISION_CENTRE_INPUTS_H
#define JS_SIM_DECISION_CENTRE_INPUTS_H

#include "sim/state/centres.h"

/* Whether a machine's plan comes out the same however often it catches up. Time off and overruns
 * are added up in steps, each with its rounding. */
JS_HOT bool js_may_skip_catching_up(const js_shop_state *state) {
    js_features features = state->instance->features;
    return !(features & JS_HAS_HOURS) &&
           !(features & JS_HAS_ACTUAL_TIMES && state->keeps_busy_time);
}

/* When the first member is done with what it alone has been given. */
JS_HOT double js_first_done(const js_shop_state *state, const js_centre *centre) {
    const double now = state->now;
    double least = INFINITY;
    if (js_may_skip_catching_up(state) && state->down_count == 0) {
        for (uint32_t word = 0; 64 * word < centre->count; word++) {
            if (centre->idle[word] != 0) {
                return now;
            }
        }
        for (const js_candidate *c = centre->members; c < centre->members + centre->count; c++) {
            const js_machine *machine = js_machine_at(state, c->machine);
            least = js_earlier(js_later(machine->busy_until, now) + machine->queued_work, least);
        }
        return least;
    }
    double least_of_all = INFINITY;
    for (const js_candidate *c = centre->members; c < centre->members + centre->count; c++) {
        js_machine *machine = js_machine_at(state, c->machine);
        machine->busy_until = js_delay_work(state, machine, now);
        double done = machine->busy_until + machine->queued_work;
        least = js_earlier(done + machine->penalty, least);
        least_of_all = js_earlier(done, least_of_all);
    }
    return least < INFINITY ? least : least_of_all;
}

/* For a row whose next operation is at a centre. */
JS_HOT double js_least_free_at_in(const js_shop_state *state, js_centre *centre) {
    if (centre->looked_at != state->centre_looks) {
        centre->looked_at = state->centre_looks;
        centre->least_free_at = js_first_done(state, centre) + centre->inbound_work;
    }
    return centre->least_free_at;
}

#endif

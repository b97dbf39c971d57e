/* Puts the jobs that were waiting when a file was exported into the queues. */
#include "base/memory.h"
#include "sim/events/run_state.h"
#include "sim/simulation.h"
#include "sim/state/moves.h"

static int by_turn(const void *first, const void *second, void *context) {
    const js_past_wait *waits = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return JS_ORDER(waits[a].turn, waits[b].turn, JS_ORDER(a, b, 0));
}

static bool has_arrived(const js_shop_state *state, uint32_t job, double since) {
    const js_operation *operation = js_state_operation(state, job);
    bool is_there = since < state->now;
    for (size_t i = 0; is_there && i < operation->candidate_count; i++) {
        uint32_t machine = state->queues.candidates[operation->first_candidate + i].machine;
        is_there =
            since + js_shop_transport(state->shop, state->jobs[job].place, machine) <= state->now;
    }
    return is_there;
}

void js_simulation_route_waiting(js_simulation *s, js_past_wait *waits) {
    js_shop_state *state = &s->state;
    if (state->pass.phase != JS_ROUTING) {
        return;
    }
    for (uint32_t job = 0; job < state->released; job++) {
        js_live_job *own = &state->jobs[job];
        bool is_there = own->stage == JS_WAITING && has_arrived(state, job, waits[job].since);
        waits[job].since = is_there ? waits[job].since : NAN;
        waits[job].place = own->place;
        own->place = is_there ? JS_NO_MACHINE : own->place;
    }
    qsort_r(state->waiting, state->pass.waiting_count, sizeof *state->waiting, by_turn, waits);
    js_pass_route(state);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_machine *machine = js_machine_at(state, number);
        for (js_waiting *row = machine->queue; row < machine->queue + machine->queued; row++) {
            js_past_wait own = waits[js_job_of_row(state, row)];
            if (!isnan(own.since)) {
                row->joined = own.since + js_shop_transport(state->shop, own.place, number);
            }
        }
    }
}

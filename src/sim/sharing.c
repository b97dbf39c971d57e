#include "sim/sharing.h"

static void wake_idle_candidates(js_shop_state *state, uint32_t job,
                                 const js_operation *operation) {
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    for (const js_candidate *c = candidates; c < candidates + operation->candidate_count; c++) {
        if (!state->queues.view.machines[c->machine].running &&
            js_shares(state, job, operation, c->machine)) {
            js_mark_pending(state, c->machine);
        }
    }
}

void js_withdraw_shared(js_shop_state *state, uint32_t job) {
    const js_operation *operation = js_state_operation(state, job);
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    js_end_sharing(state, job, operation, JS_NO_MACHINE, 0);
    for (size_t i = 0; i < operation->candidate_count; i++) {
        js_mark_pending(state, candidates[i].machine);
    }
    state->jobs[job].stage = JS_ABSENT;
}

void js_wake_sharers(js_shop_state *state, uint32_t number) {
    const js_machine *machine = &state->queues.view.machines[number];
    for (uint32_t place = 0; place < machine->queued; place++) {
        const js_waiting *row = &machine->queue[place];
        uint32_t job = js_job_of_row(state, row);
        if (state->jobs[job].stage == JS_SHARED) {
            wake_idle_candidates(state, job, row->operation);
        }
    }
}

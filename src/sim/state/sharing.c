#include "sim/state/sharing.h"

void js_withdraw_shared(js_shop_state *state, uint32_t job) {
    const js_operation *operation = js_state_operation(state, job);
    js_centre *centre = js_centre_for(state, operation);
    if (centre) {
        js_end_sharing_in(centre, state, job, operation, NULL, 0);
    } else {
        js_end_sharing(state, job, operation, NULL, 0);
    }
    JS_EACH_CANDIDATE(c, state, operation) {
        js_mark_pending(state, c->machine);
    }
    state->jobs[job].stage = JS_ABSENT;
}

/* The rows of a queue mostly have the same machines, so each set of them is woken once. */
void js_wake_sharers(js_shop_state *state, const js_machine *machine) {
    const js_machine_sets *sets = state->instance->machine_sets;
    const js_centre *centre = js_centre_of(state, machine->number);
    if (centre) {
        if (centre->queued > 0) {
            js_wake_members(state, centre);
        }
        return;
    }
    uint64_t seen = 0;
    for (uint32_t place = 0; place < machine->queued; place++) {
        const js_waiting *row = &machine->queue[place];
        uint64_t set = sets ? sets[row->ticket >> 32].own : UINT64_MAX;
        if ((set & ~seen) == 0) {
            continue;
        }
        uint32_t job = js_job_of_row(state, row);
        if (state->jobs[job].stage != JS_SHARED) {
            continue;
        }
        bool is_in_all = js_is_in_all_queues(state, job, row->operation);
        seen |= sets && is_in_all ? set : 0;
        JS_EACH_CANDIDATE(c, state, row->operation) {
            js_machine *other = js_machine_at(state, c->machine);
            if (is_in_all || js_find_row(other, row->operation, 0)) {
                js_mark_pending_if(state, other, !other->running);
            }
        }
    }
}

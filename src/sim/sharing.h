/* Under pull routing, an operation with several candidates is shared: it has a row in the queue of
 * each that it has had time to reach, and an equal part of its time counts as the work of each.
 * For use inside sim only. */
#ifndef JS_SIM_SHARING_H
#define JS_SIM_SHARING_H

#include "sim/moves.h"

/* In single precision, so that sums of such parts are exact, and machines with the same work tie.
 */
JS_HOT double js_part_of(const js_operation *operation, const js_candidate *candidate) {
    return (double)(float)(candidate->time / operation->candidate_count);
}

/* For a job that is nowhere. It is then in no queue yet. */
JS_HOT void js_begin_sharing(js_shop_state *state, uint32_t job, const js_operation *operation,
                             double ready) {
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    for (const js_candidate *c = candidates; c < candidates + operation->candidate_count; c++) {
        state->machine_states[c->machine].inbound++;
        state->machine_states[c->machine].inbound_work += js_part_of(operation, c);
        js_replan(state, c->machine);
    }
    js_live_job *record = &state->jobs[job];
    record->stage = JS_SHARED;
    record->machine = state->machine_count;
    record->queues_joined = 0;
    record->ready = ready;
}

JS_HOT void js_join_shared(js_shop_state *state, uint32_t job, const js_operation *operation,
                           js_candidate candidate, double joined) {
    js_queues_enqueue(&state->queues, &state->queues.view.machines[candidate.machine], operation,
                      candidate.time, joined);
    js_count_queued(state, job, operation, candidate.machine, 1);
    state->jobs[job].queues_joined++;
}

JS_HOT bool js_is_in_all_queues(const js_shop_state *state, uint32_t job,
                                const js_operation *operation) {
    return state->jobs[job].queues_joined == operation->candidate_count;
}

JS_HOT bool js_shares(const js_shop_state *state, uint32_t job, const js_operation *operation,
                      uint32_t number) {
    return js_is_in_all_queues(state, job, operation) ||
           js_find_row(&state->queues.view.machines[number], operation, 0);
}

/* Puts a shared job that is not on the list of transports into the queues that it reaches by
 * `until`, and lists its arrival at the next. */
JS_HOT void js_reach_queues(js_shop_state *state, uint32_t job, const js_operation *operation,
                            double until) {
    const js_live_job record = state->jobs[job];
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    double transport = 0;
    double arrival = record.ready;
    double next = INFINITY;
    for (const js_candidate *c = candidates; c < candidates + operation->candidate_count; c++) {
        const js_machine *machine = &state->queues.view.machines[c->machine];
        if (JS_RARELY(record.queues_joined > 0) && js_find_row(machine, operation, 0)) {
            continue;
        }
        double own = js_shop_transport(state->shop, record.place, c->machine);
        if (own != transport) {
            transport = own;
            arrival = own > 0 ? js_arrival_after(state, record.ready, own) : record.ready;
        }
        if (arrival > until) {
            next = js_earlier(next, arrival);
            continue;
        }
        js_join_shared(state, job, operation, *c, arrival);
        if (!machine->running) {
            js_mark_pending(state, c->machine);
        }
    }
    if (next < INFINITY) {
        js_list_transport(state, (js_transport){next, 0, operation, job, JS_NO_MACHINE});
    }
}

/* Takes a shared job out of all queues but that of `keeper`, which may be JS_NO_MACHINE. The queues
 * of a work centre are mostly alike, so its row is `likely` at the same place in each. */
JS_HOT void js_end_sharing(js_shop_state *state, uint32_t job, const js_operation *operation,
                           uint32_t keeper, uint32_t likely) {
    if (JS_RARELY(!js_is_in_all_queues(state, job, operation))) {
        js_unlist_transport(state, job);
    }
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    for (const js_candidate *c = candidates; c < candidates + operation->candidate_count; c++) {
        js_machine *machine = &state->queues.view.machines[c->machine];
        js_machine_state *own = &state->machine_states[c->machine];
        js_waiting *row = c->machine != keeper ? js_find_row(machine, operation, likely) : NULL;
        if (row) {
            js_remove_row(state, job, c->machine, row);
        }
        js_drop_inbound(own, js_part_of(operation, c));
        own->queued_work += js_keep_if(c->machine == keeper, c->time);
        js_replan(state, c->machine);
    }
}

/* Leaves it absent. */
void js_withdraw_shared(js_shop_state *state, uint32_t job);

/* Has the idle machines that share an operation with this one choose again. */
void js_wake_sharers(js_shop_state *state, uint32_t number);

#endif

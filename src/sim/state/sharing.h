/* Under pull routing, an operation with several candidates is shared: it has a row in the queue of
 * each that it has had time to reach, and an equal part of its time counts as the work of each.
 * A work centre of like machines does the same with one queue.
 * For use inside sim only. */
#ifndef JS_SIM_STATE_SHARING_H
#define JS_SIM_STATE_SHARING_H

#include "sim/state/centres.h"

/* In single precision, so that sums of such parts are exact, and machines with the same work tie.
 */
JS_HOT double js_part_of(const js_operation *operation, const js_candidate *candidate) {
    return (double)(float)(candidate->time / operation->candidate_count);
}

/* For a job that is nowhere. It is then in no queue yet. Returns the least of its transport times.
 */
JS_HOT double js_begin_sharing(js_shop_state *state, uint32_t job, const js_operation *operation,
                               double ready) {
    const double *transports = js_transports_of(state, job);
    double least = transports ? INFINITY : 0;
    js_centre *centre = js_centre_for(state, operation);
    if (centre) {
        centre->inbound++;
        centre->inbound_work +=
            js_part_of(operation, &state->queues.candidates[operation->first_candidate]);
        least = transports ? transports[centre->first->number] : 0;
    } else {
        JS_EACH_CANDIDATE(c, state, operation) {
            js_machine *machine = js_machine_at(state, c->machine);
            machine->inbound++;
            machine->inbound_work += js_part_of(operation, c);
            js_replan(machine);
            if (transports) {
                least = js_earlier(least, transports[c->machine]);
            }
        }
    }
    js_live_job *record = &state->jobs[job];
    record->stage = JS_SHARED;
    record->machine = state->machine_count;
    record->queues_joined = 0;
    record->ready = ready;
    return least;
}

JS_HOT bool js_is_in_all_queues(const js_shop_state *state, uint32_t job,
                                const js_operation *operation) {
    return state->jobs[job].queues_joined == operation->candidate_count;
}

JS_HOT bool js_shares(const js_shop_state *state, uint32_t job, const js_operation *operation,
                      uint32_t number) {
    return js_is_in_all_queues(state, job, operation) ||
           js_find_row(js_machine_at(state, number), operation, 0);
}

JS_HOT void js_list_shared(js_shop_state *state, uint32_t job, const js_operation *operation,
                           double arrival) {
    js_list_transport(state, (js_transport){arrival, 0, operation, job, JS_NO_MACHINE});
}

/* Puts a shared job that is not on the list of transports into the queues that it reaches by
 * `until`, and lists its arrival at the next. */
JS_APART void js_reach_queues(js_shop_state *state, uint32_t job, const js_operation *operation,
                              double until) {
    js_live_job *record = &state->jobs[job];
    const double *transports = js_transports_of(state, job);
    const uint64_t ticket = js_ticket_of(&state->queues, operation);
    const uint32_t urgency = js_urgency(state, job);
    uint32_t joined = 0;
    double transport = 0;
    double arrival = record->ready;
    double next = INFINITY;
    JS_EACH_CANDIDATE(c, state, operation) {
        js_machine *machine = js_machine_at(state, c->machine);
        if (JS_RARELY(record->queues_joined > 0) && js_find_row(machine, operation, 0)) {
            continue;
        }
        if (transports && js_double_bits(transports[c->machine]) != js_double_bits(transport)) {
            transport = transports[c->machine];
            arrival =
                transport > 0 ? js_arrival_after(state, record->ready, transport) : record->ready;
        }
        if (JS_RARELY(arrival > until)) {
            next = js_earlier(next, arrival);
            continue;
        }
        js_queues_add_row(&state->queues, machine, operation, ticket, c->time, arrival);
        machine->urgent += urgency;
        joined++;
        js_mark_pending_if(state, machine, !machine->running);
    }
    record->queues_joined += joined;
    if (next < INFINITY) {
        js_list_shared(state, job, operation, next);
    }
}

/* The same at the present, for a job that has reached at least one. */
JS_HOT void js_arrive_shared(js_shop_state *state, uint32_t job, const js_operation *operation,
                             double arrival) {
    js_centre *centre = js_centre_for(state, operation);
    if (centre) {
        js_join_centre(state, centre, job, operation, arrival);
    } else {
        js_reach_queues(state, job, operation, state->now);
    }
}

/* For a job that is nowhere. */
JS_HOT void js_share(js_shop_state *state, uint32_t job, const js_operation *operation) {
    double least = js_begin_sharing(state, job, operation, state->now);
    double arrival = least > 0 ? js_arrival_after(state, state->now, least) : state->now;
    if (arrival > state->now) {
        js_list_shared(state, job, operation, arrival);
    } else {
        js_arrive_shared(state, job, operation, arrival);
    }
}

/* Takes a shared job out of all queues but that of the candidate `keeper`, which may be NULL. The
 * queues of a work centre are mostly alike, so its row is `likely` at the same place in each. */
JS_HOT void js_end_sharing(js_shop_state *state, uint32_t job, const js_operation *operation,
                           const js_candidate *keeper, uint32_t likely) {
    if (JS_RARELY(!js_is_in_all_queues(state, job, operation))) {
        js_unlist_transport(state, job);
    }
    const uint32_t urgency = js_urgency(state, job);
    const js_candidate *first = state->queues.candidates + operation->first_candidate;
    const js_candidate *last = first + operation->candidate_count - 1;
    /* The last takes the keeper's turn, as no branch could foresee which that is. */
    for (const js_candidate *turn = first; turn < last + !keeper; turn++) {
        const js_candidate *c = keeper && turn == keeper ? last : turn;
        js_machine *machine = js_machine_at(state, c->machine);
        js_waiting *row = js_find_row(machine, operation, likely);
        if (row) {
            machine->urgent -= urgency;
            js_remove_row(state, machine, row);
        }
        js_drop_inbound(machine, js_part_of(operation, c));
        js_replan(machine);
    }
    if (keeper) {
        js_machine *machine = js_machine_at(state, keeper->machine);
        js_drop_inbound(machine, js_part_of(operation, keeper));
        machine->queued_work += keeper->time;
        js_replan(machine);
    }
}

/* The same in a centre. The keeper's row leaves the queue too, and `taker` notes it. */
JS_HOT void js_end_sharing_in(js_centre *centre, js_shop_state *state, uint32_t job,
                              const js_operation *operation, js_membership *taker,
                              uint32_t likely) {
    if (JS_RARELY(!js_is_in_all_queues(state, job, operation))) {
        js_unlist_transport(state, job);
    } else {
        js_leave_centre(state, centre, job, operation, taker, likely);
    }
    double part = js_part_of(operation, &state->queues.candidates[operation->first_candidate]);
    centre->inbound_work =
        js_keep_if(--centre->inbound > 0, js_later(centre->inbound_work - part, 0));
}

/* Leaves it absent. */
void js_withdraw_shared(js_shop_state *state, uint32_t job);

/* Has the idle machines that share an operation with this one choose again. */
void js_wake_sharers(js_shop_state *state, const js_machine *machine);

#endif

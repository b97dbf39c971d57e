/* The moves of a shop state that every operation makes. They are inline because they are the inner
 * loop of a shop with features. For use inside sim only. */
#ifndef JS_SIM_STATE_MOVES_H
#define JS_SIM_STATE_MOVES_H

#include "sim/state/catch_up.h"

#include <math.h>

JS_HOT uint32_t js_job_of_row(const js_shop_state *state, const js_waiting *row) {
    return state->instance->job_of_operation[row->ticket >> 32];
}

/* What the machine's table says for this family. Families are as good as random, so no branch
 * depends on them. */
JS_HOT double js_tabled_setup(const js_machine *machine, uint32_t family) {
    uint32_t column = family < machine->other_families ? family : machine->other_families;
    return machine->setup_row[column & -(uint32_t)(family != machine->untabled_family)];
}

/* The set-up that an operation of this family would need on the machine now. */
JS_HOT double js_setup_time(const js_shop_state *state, const js_machine *machine,
                            const js_operation *operation, uint32_t family) {
    double setup = js_tabled_setup(machine, family);
    if (JS_RARELY(state->instance->has_own_setups) &&
        (family == JS_NO_FAMILY || family != machine->family)) {
        size_t candidate = js_candidate_number(state, operation, machine->number);
        setup += state->instance->candidate_details[candidate].setup;
    }
    return setup;
}

JS_HOT uint32_t js_urgency(const js_shop_state *state, uint32_t job) {
    return state->instance->job_details[job].urgent;
}

JS_HOT void js_count_queued(js_shop_state *state, uint32_t job, const js_operation *operation,
                            js_machine *machine, int change) {
    machine->urgent += (uint32_t)change * js_urgency(state, job);
    if (state->queued_families) {
        state->queued_families[machine->number * state->room.families +
                               js_family_of(state, operation)] += (uint32_t)change;
    }
}

/* For a job whose `machine` and `candidate` are set. */
JS_HOT void js_join_queue(js_shop_state *state, uint32_t job, const js_operation *operation,
                          js_candidate chosen, double joined) {
    js_machine *machine = js_machine_at(state, chosen.machine);
    js_count_queued(state, job, operation, machine, 1);
    js_queues_enqueue(&state->queues, machine, operation, chosen.time, joined);
    machine->queued_work += chosen.time;
    state->jobs[job].stage = JS_QUEUED;
    state->jobs[job].place = chosen.machine;
}

JS_HOT void js_remove_row(js_shop_state *state, js_machine *machine, js_waiting *row) {
    js_queues_dequeue(&state->queues, machine, row, state->now);
    if (state->queues.keeps_history) {
        machine->joined_sum = js_select(machine->queued > 0, machine->joined_sum, 0);
    }
}

/* For a job that has been routed to this machine. */
JS_HOT void js_leave_queue(js_shop_state *state, uint32_t job, js_machine *machine,
                           js_waiting *row) {
    machine->queued_work =
        js_keep_if(machine->queued > 1, js_later(machine->queued_work - row->time, 0));
    js_count_queued(state, job, row->operation, machine, -1);
    js_remove_row(state, machine, row);
}

/* For the event order pick-first. */
JS_HOT js_hidden_pick js_hide_pick(js_shop_state *state, js_machine *machine, js_waiting *row) {
    js_hidden_pick pick = js_queues_hide_pick(&state->queues, machine->number, row, state->now);
    js_leave_queue(state, js_job_of_row(state, row), machine, row);
    return pick;
}

JS_HOT void js_list_transport(js_shop_state *state, js_transport transport) {
    if (JS_RARELY(state->first_moving + state->moving_count + 2 > state->transport_capacity)) {
        memmove(state->transports + 1, state->transports + state->first_moving,
                state->moving_count * sizeof transport);
        state->transports[0].arrival = -INFINITY;
        state->first_moving = 1;
    }
    js_transport *place = state->transports + state->first_moving + state->moving_count++;
    place[1].arrival = INFINITY;
    for (; place[-1].arrival >= transport.arrival &&
           (place[-1].arrival > transport.arrival || place[-1].job > transport.job);
         place--) {
        *place = place[-1];
    }
    *place = transport;
    state->next_arrival = js_earlier(state->next_arrival, transport.arrival);
}

JS_HOT void js_begin_transport(js_shop_state *state, js_transport transport) {
    js_machine *machine = js_machine_at(state, transport.machine);
    machine->inbound++;
    machine->inbound_work += transport.time;
    state->jobs[transport.job].stage = JS_MOVING;
    state->jobs[transport.job].arrival = transport.arrival;
    js_list_transport(state, transport);
}

JS_HOT double js_arrival_after(const js_shop_state *state, double departure, double transport) {
    return js_later(js_shop_moment(state->shop, departure + transport), departure);
}

/* The transport times from where a job is to each machine; NULL if there are none. */
JS_HOT const double *js_transports_of(const js_shop_state *state, uint32_t job) {
    uint32_t place = state->jobs[job].place;
    return place != JS_NO_MACHINE ? js_machine_at(state, place)->transports : NULL;
}

JS_HOT void js_drop_inbound(js_machine *machine, double work) {
    machine->inbound_work =
        js_keep_if(--machine->inbound > 0, js_later(machine->inbound_work - work, 0));
}

/* Takes the one that arrives next off the list. It stays readable until another is listed. */
JS_HOT const js_transport *js_unlist_next_transport(js_shop_state *state) {
    js_transport *next = &state->transports[state->first_moving++];
    state->moving_count--;
    state->next_arrival = next[1].arrival;
    next->arrival = -INFINITY;
    return next;
}

JS_HOT void js_end_next_transport(js_shop_state *state) {
    const js_transport *next = js_unlist_next_transport(state);
    js_drop_inbound(js_machine_at(state, next->machine), next->time);
}

/* Takes any job's off the list, and returns it. */
js_transport js_unlist_transport(js_shop_state *state, uint32_t job);

/* NULL if the operation is not in the queue. `likely` is the place to look at first. */
JS_HOT js_waiting *js_find_row(const js_machine *machine, const js_operation *operation,
                               uint32_t likely) {
    if (likely < machine->queued && machine->queue[likely].operation == operation) {
        return &machine->queue[likely];
    }
    for (uint32_t place = machine->queued; place-- > 0;) {
        if (machine->queue[place].operation == operation) {
            return &machine->queue[place];
        }
    }
    return NULL;
}

/* Has the next decision look at the machine, if `is_wanted`. No branch depends on that. */
JS_HOT void js_mark_pending_if(js_shop_state *state, js_machine *machine, bool is_wanted) {
    state->pending[state->pending_count] = machine->number;
    state->pending_count += is_wanted > machine->pending;
    machine->pending |= is_wanted;
}

JS_HOT void js_mark_pending(js_shop_state *state, uint32_t number) {
    js_mark_pending_if(state, js_machine_at(state, number), true);
}

/* They are few, and nearly in order. */
JS_HOT void js_sort_machines(uint32_t *numbers, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint32_t number = numbers[i];
        size_t place = i;
        for (; place > 0 && numbers[place - 1] > number; place--) {
            numbers[place] = numbers[place - 1];
        }
        numbers[place] = number;
    }
}

/* Puts an operation that is in no queue on an idle machine that has caught up, and returns the
 * set-up time. It has been there for `age` already. */
JS_HOT double js_occupy(js_shop_state *state, uint32_t job, js_machine *machine,
                        const js_operation *operation, double time, double age) {
    uint32_t family = js_family_of(state, operation);
    double setup = js_setup_time(state, machine, operation, family);
    double work = age > 0 ? js_later(setup + time - age, 0) : setup + time;
    js_queues_start(&state->queues, machine, operation, work, state->now);
    if (family != JS_NO_FAMILY) {
        js_set_family(machine, family);
    }
    machine->working = 1;
    machine->processed = age - setup;
    state->jobs[job].stage = JS_RUNNING;
    return setup;
}

/* The same for a row. The last of a queue also clears any rounding error from the plan. */
JS_HOT double js_start_row(js_shop_state *state, uint32_t job, js_machine *machine, js_waiting *row,
                           double age) {
    double setup = js_occupy(state, job, machine, row->operation, row->time, age);
    js_leave_queue(state, job, machine, row);
    *machine->free_at = js_if_less(0, setup + js_keep_if(age > 0 || machine->queued == 0, 1),
                                   js_planned_free_at(machine), *machine->free_at);
    return setup;
}

/* Takes the operation in process off its machine, which catches up. */
JS_HOT void js_leave_machine(js_shop_state *state, js_machine *machine) {
    double now = state->now;
    double planned_end = js_delay_work(state, machine, now);
    double surprise = fabs(machine->busy_until - now) + (planned_end - now);
    machine->running = NULL;
    machine->started_work -= planned_end - now;
    machine->busy_until = machine->since = now;
    machine->working = machine->paused_work = 0;
    *machine->free_at = js_if_less(0, surprise, js_planned_free_at(machine), *machine->free_at);
}

JS_HOT bool js_must_move_on(const js_machine *machine, const js_operation *operation) {
    return machine->penalty > 0 && !machine->keeps_queue && operation->candidate_count > 1;
}

#endif

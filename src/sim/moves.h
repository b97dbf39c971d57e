/* The moves of a shop state that every operation makes. They are inline because they are the inner
 * loop of a shop with features. For use inside sim only. */
#ifndef JS_SIM_MOVES_H
#define JS_SIM_MOVES_H

#include "base/select.h"
#include "sim/shop_state.h"

#include <math.h>

JS_HOT double js_planned_free_at(const js_machine *machine, const js_machine_state *own) {
    return machine->busy_until + own->queued_work + own->inbound_work;
}

JS_HOT void js_replan(js_shop_state *state, uint32_t number) {
    state->queues.view.free_at[number] =
        js_planned_free_at(&state->queues.view.machines[number], &state->machine_states[number]);
}

/* Its cursor, made valid for the present. */
JS_HOT const js_hours_cursor *js_cursor_of(const js_machine_state *own, double now) {
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): only for a machine with hours */
    if (JS_RARELY(now > own->cursor->valid_until)) {
        js_cursor_move(own->cursor, now);
    }
    return own->cursor;
}

JS_HOT void js_follow_cursor(js_machine_state *own, const js_hours_cursor *cursor,
                             double open_by_now, double now) {
    own->open_until = js_later(cursor->open_until, now);
    own->open_by_then = js_if_less(cursor->open_until, 0, open_by_now, cursor->open_by_then);
    own->steady_until = cursor->steady_until;
}

/* What follows, for a machine whose `open_by_then` is not known. */
double js_find_time_off(js_machine_state *own, double busy_until, double now);

/* Accounts for all time off until now, for a machine that is past its `steady_until`. Returns its
 * new busy_until. */
JS_HOT double js_pass_time_off(js_machine_state *own, double busy_until, double now) {
    double from = own->open_until;
    if (JS_RARELY(!(own->open_by_then >= 0))) {
        return js_find_time_off(own, busy_until, now);
    }
    const js_hours_cursor *cursor = js_cursor_of(own, now);
    double open_by_now = js_cursor_open_time(cursor, now);
    busy_until += own->working * ((now - from) - js_later(open_by_now - own->open_by_then, 0));
    js_follow_cursor(own, cursor, open_by_now, now);
    return busy_until;
}

/* Brings a machine's plan up to the clock, and returns its free_at. An operation that overruns is
 * taken to end at any moment. Most machines need nothing, but which ones is as good as random, so
 * the same arithmetic serves those that are open, closed, down and idle. */
JS_HOT double js_catch_up(js_shop_state *state, uint32_t number, double now) {
    js_machine *machine = &state->queues.view.machines[number];
    js_machine_state *own = &state->machine_states[number];
    double *free_at = &state->queues.view.free_at[number];
    double planned = machine->busy_until;
    double busy_until = planned;
    if (JS_RARELY(now > own->steady_until)) {
        busy_until = js_pass_time_off(own, planned, now);
    }
    double closed = now - js_earlier(own->open_until, now);
    double delayed = busy_until + own->working * closed;
    busy_until = js_later(delayed, now + own->paused_work);
    own->open_until = js_later(own->open_until, now);
    machine->busy_until = busy_until;
    if (state->keeps_busy_time) {
        machine->started_work += own->working * (busy_until - delayed);
    }
    return *free_at = js_if_unequal(busy_until, planned,
                                    busy_until + own->queued_work + own->inbound_work, *free_at);
}

JS_HOT uint32_t js_job_of_row(const js_shop_state *state, const js_waiting *row) {
    return state->instance->job_of_operation[row->ticket >> 32];
}

/* The set-up that a job of this family would need on the machine now. `own_setup` comes with the
 * operation. Masks keep the families, which are as good as random, out of the branches. */
JS_HOT double js_setup_time(const js_machine_state *own, uint32_t family, double own_setup) {
    uint32_t column = family & -(uint32_t)(family <= own->tabled_families);
    /* Only a family that the table names has a set-up after itself, and no family has none. */
    uint32_t is_tabled = column | (uint32_t)((uint64_t)family * (family ^ own->family) != 0);
    double tabled = js_keep_if(is_tabled != 0, own->setups[own->setup_row + column]);
    return JS_RARELY(own_setup > 0) && (family == JS_NO_FAMILY || family != own->family)
               ? own_setup + tabled
               : tabled;
}

JS_HOT void js_set_family(js_machine_state *own, uint32_t family) {
    own->family = family;
    own->setup_row =
        (family & -(uint32_t)(family <= own->tabled_families)) * (own->tabled_families + 1);
}

JS_HOT double js_own_setup(const js_shop_state *state, size_t candidate) {
    return state->instance->has_own_setups ? state->instance->candidate_details[candidate].setup
                                           : 0;
}

JS_HOT void js_count_queued(js_shop_state *state, uint32_t job, const js_operation *operation,
                            uint32_t number, int change) {
    state->machine_states[number].urgent +=
        (uint32_t)(change * state->instance->job_details[job].urgent);
    if (state->queued_families) {
        state->queued_families[number * state->family_count + js_family_of(state, operation)] +=
            (uint32_t)change;
    }
}

/* For a job whose `machine` and `candidate` are set. */
JS_HOT void js_join_queue(js_shop_state *state, uint32_t job, const js_operation *operation,
                          js_candidate chosen, double joined) {
    js_queues_enqueue(&state->queues, &state->queues.view.machines[chosen.machine], operation,
                      chosen.time, joined);
    state->machine_states[chosen.machine].queued_work += chosen.time;
    js_count_queued(state, job, operation, chosen.machine, 1);
    state->jobs[job].stage = JS_QUEUED;
    state->jobs[job].place = chosen.machine;
}

JS_HOT void js_remove_row(js_shop_state *state, uint32_t job, uint32_t number, js_waiting *row) {
    js_machine *machine = &state->queues.view.machines[number];
    js_count_queued(state, job, row->operation, number, -1);
    js_queues_dequeue(&state->queues, machine, row, state->now);
    machine->joined_sum = js_select(machine->queued > 0, machine->joined_sum, 0);
}

/* For a job that has been routed to this machine. */
JS_HOT void js_leave_queue(js_shop_state *state, uint32_t job, uint32_t number, js_waiting *row) {
    js_machine_state *own = &state->machine_states[number];
    double left = js_later(own->queued_work - row->time, 0);
    js_remove_row(state, job, number, row);
    own->queued_work = js_keep_if(state->queues.view.machines[number].queued > 0, left);
}

JS_HOT void js_list_transport(js_shop_state *state, js_transport transport) {
    if (JS_RARELY(state->first_moving + state->moving_count + 2 > state->transport_capacity ||
                  state->first_moving == 0)) {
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
    state->machine_states[transport.machine].inbound++;
    state->machine_states[transport.machine].inbound_work += transport.time;
    state->jobs[transport.job].stage = JS_MOVING;
    state->jobs[transport.job].arrival = transport.arrival;
    js_list_transport(state, transport);
}

JS_HOT double js_arrival_after(const js_shop_state *state, double departure, double transport) {
    return js_later(js_shop_moment(state->shop, departure + transport), departure);
}

JS_HOT void js_drop_inbound(js_machine_state *own, double work) {
    own->inbound_work = js_keep_if(--own->inbound > 0, js_later(own->inbound_work - work, 0));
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
    js_drop_inbound(&state->machine_states[next->machine], next->time);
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

/* Has the next decision look at the machine. */
JS_HOT void js_mark_pending(js_shop_state *state, uint32_t number) {
    if (state->machine_states[number].pending) {
        return;
    }
    state->machine_states[number].pending = true;
    size_t place = state->pending_count++;
    for (; place > 0 && state->pending[place - 1] > number; place--) {
        state->pending[place] = state->pending[place - 1];
    }
    state->pending[place] = number;
}

/* For a machine with one operation in its queue, about to start. */
JS_HOT void js_clear_rounding(js_shop_state *state, uint32_t number) {
    js_queues_clear_rounding(&state->queues, number, state->now);
    state->queues.view.free_at[number] += state->machine_states[number].inbound_work;
}

/* Puts an operation that is in no queue on an idle machine, and returns the set-up time. */
JS_HOT double js_occupy(js_shop_state *state, uint32_t job, uint32_t number,
                        const js_operation *operation, double time, double age) {
    js_machine_state *own = &state->machine_states[number];
    uint32_t family = js_family_of(state, operation);
    double setup = js_setup_time(
        own, family, js_own_setup(state, operation->first_candidate + state->jobs[job].candidate));
    double work = age > 0 ? js_later(setup + time - age, 0) : setup + time;
    js_queues_start(&state->queues, &state->queues.view.machines[number], operation, work,
                    state->now);
    js_set_family(own, family != JS_NO_FAMILY ? family : own->family);
    own->working = 1;
    state->jobs[job].stage = JS_RUNNING;
    return setup;
}

/* The same for a row of a machine that has caught up. */
JS_HOT double js_start_row(js_shop_state *state, uint32_t job, uint32_t number, js_waiting *row,
                           double age) {
    double setup = js_occupy(state, job, number, row->operation, row->time, age);
    js_leave_queue(state, job, number, row);
    double *free_at = &state->queues.view.free_at[number];
    *free_at = js_if_less(
        0, age > 0 ? age : setup,
        js_planned_free_at(&state->queues.view.machines[number], &state->machine_states[number]),
        *free_at);
    return setup;
}

/* Takes the operation in process off its machine. */
JS_HOT void js_leave_machine(js_shop_state *state, uint32_t number) {
    js_machine *machine = &state->queues.view.machines[number];
    js_machine_state *own = &state->machine_states[number];
    double free_at = js_catch_up(state, number, state->now);
    double early = machine->busy_until - state->now;
    machine->running = NULL;
    machine->started_work -= early;
    machine->busy_until = machine->since = state->now;
    own->working = own->paused_work = 0;
    state->queues.view.free_at[number] =
        js_if_less(0, early, js_planned_free_at(machine, own), free_at);
}

JS_HOT bool js_must_move_on(const js_shop_state *state, uint32_t number,
                            const js_operation *operation) {
    return state->down[number] && !state->machine_states[number].keeps_queue &&
           operation->candidate_count > 1;
}

#endif

#include "sim/shop_state.h"

#include <math.h>
#include <string.h>

void js_state_begin(js_shop_state *state) {
    state->next_opening = INFINITY;
    for (js_machine_state *machine_state = state->machine_states;
         machine_state < state->machine_states + state->machine_count; machine_state++) {
        machine_state->advised = JS_NO_JOB;
        machine_state->opens = INFINITY;
    }
}

static double planned_free_at(const js_machine *machine, const js_machine_state *machine_state) {
    return machine->busy_until + machine_state->queued_work + machine_state->inbound_work;
}

static void replan(js_shop_state *state, uint32_t number) {
    state->queues.view.free_at[number] =
        planned_free_at(&state->queues.view.machines[number], &state->machine_states[number]);
}

static void pass_time_off(const js_hours *hours, js_machine *machine,
                          js_machine_state *machine_state, double now) {
    double from = machine_state->open_until;
    js_span next = js_next_open(hours, now);
    machine_state->open_until = next.from == now ? next.to : now;
    if (machine->running) {
        machine->busy_until += (now - from) - js_open_time(hours, from, now);
    }
}

/* An operation that overruns is taken to end at any moment. True when the plan has changed. */
JS_HOT bool catch_up(const js_shop_state *state, uint32_t number, js_machine *machine,
                     js_machine_state *machine_state) {
    double now = state->now;
    double planned = machine->busy_until;
    if (JS_RARELY(now > machine_state->open_until)) {
        pass_time_off(state->shop->machines[number].hours, machine, machine_state, now);
    }
    if (JS_RARELY(state->down[number])) {
        machine->busy_until = now + machine_state->paused_work;
    } else if (machine->busy_until < now) {
        machine->started_work += machine->running ? now - machine->busy_until : 0;
        machine->busy_until = now;
    }
    return machine->busy_until != planned;
}

void js_state_catch_up(js_shop_state *state, uint32_t number) {
    if (catch_up(state, number, &state->queues.view.machines[number],
                 &state->machine_states[number])) {
        replan(state, number);
    }
}

double js_state_work(const js_shop_state *state, uint32_t number) {
    js_machine machine = state->queues.view.machines[number];
    js_machine_state machine_state = state->machine_states[number];
    double free_at = catch_up(state, number, &machine, &machine_state)
                         ? planned_free_at(&machine, &machine_state)
                         : state->queues.view.free_at[number];
    return js_later(free_at, state->now) - state->now;
}

void js_state_mark_pending(js_shop_state *state, uint32_t number) {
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

void js_state_clear_rounding(js_shop_state *state, uint32_t number) {
    js_queues_clear_rounding(&state->queues, number, state->now);
    state->queues.view.free_at[number] += state->machine_states[number].inbound_work;
}

void js_state_await_route(js_shop_state *state, uint32_t job, uint32_t left) {
    js_live_job *jobs = state->jobs;
    jobs[job].stage = JS_WAITING;
    jobs[job].machine = left;
    size_t place = state->waiting_count++;
    for (; place > 0; place--) {
        uint32_t other = state->waiting[place - 1];
        if (jobs[other].machine < left || (jobs[other].machine == left && other < job)) {
            break;
        }
        state->waiting[place] = other;
    }
    state->waiting[place] = job;
}

void js_state_enqueue(js_shop_state *state, uint32_t job, js_candidate chosen, double joined) {
    js_queues_enqueue(&state->queues, &state->queues.view.machines[chosen.machine],
                      js_state_operation(state, job), chosen.time, joined);
    state->machine_states[chosen.machine].queued_work += chosen.time;
    state->jobs[job].stage = JS_QUEUED;
    state->jobs[job].machine = state->jobs[job].place = chosen.machine;
}

void js_state_send(js_shop_state *state, uint32_t job, js_candidate chosen, double arrival) {
    js_live_job *jobs = state->jobs;
    state->machine_states[chosen.machine].inbound++;
    state->machine_states[chosen.machine].inbound_work += chosen.time;
    jobs[job].stage = JS_MOVING;
    jobs[job].machine = chosen.machine;
    jobs[job].arrival = arrival;
    size_t place = state->moving_count++;
    for (; place > 0; place--) {
        uint32_t other = state->moving[place - 1];
        if (jobs[other].arrival > arrival || (jobs[other].arrival == arrival && other > job)) {
            break;
        }
        state->moving[place] = other;
    }
    state->moving[place] = job;
}

static void remove_job(uint32_t *list, size_t *count, uint32_t job) {
    size_t place = --*count;
    while (list[place] != job) {
        place--;
    }
    if (place < *count) {
        memmove(list + place, list + place + 1, (*count - place) * sizeof *list);
    }
}

static js_candidate end_transport(js_shop_state *state, uint32_t job) {
    js_candidate goal =
        *js_state_candidate(state, js_state_operation(state, job), state->jobs[job].machine);
    js_machine_state *machine_state = &state->machine_states[goal.machine];
    remove_job(state->moving, &state->moving_count, job);
    machine_state->inbound_work =
        --machine_state->inbound > 0 ? js_later(machine_state->inbound_work - goal.time, 0) : 0;
    return goal;
}

static void leave_queue(js_shop_state *state, uint32_t job, uint32_t number) {
    js_machine *machine = &state->queues.view.machines[number];
    js_machine_state *machine_state = &state->machine_states[number];
    const js_operation *operation = js_state_operation(state, job);
    js_waiting *row = machine->queue + machine->queued - 1;
    while (row->operation != operation) {
        row--;
    }
    machine_state->queued_work =
        machine_state->queued_work > row->time ? machine_state->queued_work - row->time : 0;
    js_queues_dequeue(&state->queues, machine, row, state->now);
    if (machine->queued == 0) {
        machine_state->queued_work = 0;
        machine->joined_sum = 0;
    }
    if (machine_state->advised == job) {
        machine_state->advised = JS_NO_JOB;
    }
}

static void leave_machine(js_shop_state *state, uint32_t number) {
    js_machine *machine = &state->queues.view.machines[number];
    machine->running = NULL;
    state->machine_states[number].paused_work = 0;
    if (machine->busy_until > state->now) {
        machine->started_work -= machine->busy_until - state->now;
        machine->busy_until = state->now;
        replan(state, number);
    }
}

void js_state_withdraw(js_shop_state *state, uint32_t job) {
    js_live_job *record = &state->jobs[job];
    if (record->stage == JS_WAITING) {
        remove_job(state->waiting, &state->waiting_count, job);
        record->stage = JS_ABSENT;
        return;
    }
    js_state_catch_up(state, record->machine);
    if (record->stage == JS_RUNNING) {
        leave_machine(state, record->machine);
    } else {
        if (record->stage == JS_QUEUED) {
            leave_queue(state, job, record->machine);
        } else {
            end_transport(state, job);
        }
        replan(state, record->machine);
    }
    js_state_mark_pending(state, record->machine);
    record->stage = JS_ABSENT;
}

static bool must_move_on(const js_shop_state *state, uint32_t number,
                         const js_operation *operation) {
    return state->down[number] && !state->machine_states[number].keeps_queue &&
           operation->candidate_count > 1;
}

static void route_again(js_shop_state *state, uint32_t job) {
    js_state_withdraw(state, job);
    js_state_await_route(state, job, state->machine_count);
}

void js_state_deliver(js_shop_state *state) {
    while (state->moving_count > 0 &&
           state->jobs[state->moving[state->moving_count - 1]].arrival <= state->now) {
        uint32_t job = state->moving[state->moving_count - 1];
        js_live_job *record = &state->jobs[job];
        if (must_move_on(state, record->machine, js_state_operation(state, job))) {
            record->place = record->machine;
            route_again(state, job);
        } else {
            js_state_enqueue(state, job, end_transport(state, job), record->arrival);
            js_state_mark_pending(state, record->machine);
        }
    }
}

double js_state_start(js_shop_state *state, uint32_t job, const js_candidate *chosen, double age) {
    js_live_job *record = &state->jobs[job];
    uint32_t number = chosen->machine;
    js_state_catch_up(state, number);
    if (record->stage != JS_QUEUED || record->machine != number) {
        js_state_withdraw(state, job);
        js_state_enqueue(state, job, js_queues_assign(&state->queues, *chosen, state->now),
                         state->now);
    }
    js_machine *machine = &state->queues.view.machines[number];
    js_machine_state *machine_state = &state->machine_states[number];
    if (machine->queued == 1) {
        js_state_clear_rounding(state, number);
    }
    double setup = js_state_setup(state, job, chosen);
    double work = setup + chosen->time;
    js_queues_start(&state->queues, machine, js_state_operation(state, job),
                    work > age ? work - age : 0, state->now);
    leave_queue(state, job, number);
    if (age > 0 || setup > 0) {
        replan(state, number);
    }
    uint32_t family = state->instance->job_details[job].family;
    machine_state->family = family != JS_NO_FAMILY ? family : machine_state->family;
    machine_state->advised = JS_NO_JOB;
    record->stage = JS_RUNNING;
    return setup;
}

bool js_state_finish(js_shop_state *state, uint32_t job) {
    js_state_withdraw(state, job);
    if (js_state_operation(state, job)->operations_left == 1) {
        return true;
    }
    state->jobs[job].done++;
    js_state_await_route(state, job, state->jobs[job].machine);
    return false;
}

void js_state_mark_down(js_shop_state *state, uint32_t number, bool down) {
    state->down[number] = down;
    state->down_count = down ? state->down_count + 1 : state->down_count - 1;
    state->queues.down = state->down_count > 0 ? state->down : NULL;
}

void js_state_set_down(js_shop_state *state, uint32_t number, bool down, bool keep_queue) {
    const js_machine *machine = &state->queues.view.machines[number];
    js_machine_state *machine_state = &state->machine_states[number];
    js_state_catch_up(state, number);
    js_state_mark_down(state, number, down);
    machine_state->paused_work = down ? machine->busy_until - state->now : 0;
    machine_state->keeps_queue = keep_queue;
    machine_state->advised = JS_NO_JOB;
    js_state_mark_pending(state, number);
    /* From the back, since the last row fills each gap. */
    for (uint32_t place = machine->queued; place-- > 0;) {
        const js_operation *operation = machine->queue[place].operation;
        if (must_move_on(state, number, operation)) {
            route_again(state, js_state_job_of(state, operation));
        }
    }
}

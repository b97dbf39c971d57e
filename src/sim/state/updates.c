#include "sim/state/updates.h"

#include "sim/state/availability.h"
#include "sim/state/batches.h"
#include "sim/state/portions.h"
#include "sim/state/resources.h"
#include "sim/state/sharing.h"

void js_state_reload_machine(js_shop_state *state, uint32_t number) {
    static const double no_setups;
    const js_shop *shop = state->shop;
    const js_shop_machine *described = &shop->machines[number];
    const js_hours *hours = described->hours;
    js_machine *machine = js_machine_at(state, number);
    js_reset_availability(state, number);
    machine->paused_work = js_is_halted(state, number) ? machine->paused_work : 0;
    machine->number = number;
    state->batch_totals.machine = NULL;
    machine->transports =
        shop->transport ? shop->transport + (size_t)number * state->machine_count : NULL;
    machine->setups = described->setups ? described->setups : &no_setups;
    machine->other_families = described->setups ? (uint32_t)shop->tabled_families + 1 : 0;
    js_set_family(machine, machine->family);
    machine->cursor = hours ? &state->cursors[hours->first_machine] : NULL;
    if (hours) {
        *machine->cursor = (js_hours_cursor){hours, .valid_until = -INFINITY};
    }
}

void js_state_begin(js_shop_state *state) {
    state->next_opening = state->next_arrival = INFINITY;
    state->pass.batch.leader = JS_NO_JOB;
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_machine_at(state, number)->advised = JS_NO_JOB;
        js_machine_at(state, number)->opens = INFINITY;
        js_state_reload_machine(state, number);
        if (state->lists) {
            state->list_heads[number] = state->lists->first[number];
        }
    }
}

void js_state_catch_up(js_shop_state *state, uint32_t number) {
    js_catch_up(state, js_machine_at(state, number), state->now);
}

double js_state_work(const js_shop_state *state, uint32_t number) {
    js_machine copy = *js_machine_at(state, number);
    js_hours_cursor cursor = copy.cursor ? *copy.cursor : (js_hours_cursor){0};
    double free_at = *copy.free_at;
    copy.cursor = copy.cursor ? &cursor : NULL;
    copy.free_at = &free_at;
    return js_later(js_catch_up(state, &copy, state->now), state->now) - state->now;
}

void js_state_mark_pending(js_shop_state *state, uint32_t number) {
    js_mark_pending(state, number);
}

static const js_operation *note_route(js_shop_state *state, uint32_t job,
                                      const js_candidate *chosen) {
    const js_operation *operation = js_state_operation(state, job);
    state->jobs[job].machine = chosen->machine;
    state->jobs[job].candidate =
        (uint32_t)(chosen - state->queues.candidates) - operation->first_candidate;
    return operation;
}

void js_state_enqueue(js_shop_state *state, uint32_t job, const js_candidate *chosen,
                      double joined) {
    js_join_queue(state, job, note_route(state, job, chosen), *chosen, joined);
}

void js_state_send(js_shop_state *state, uint32_t job, const js_candidate *chosen, double arrival) {
    js_begin_transport(state, (js_transport){arrival, chosen->time, note_route(state, job, chosen),
                                             job, chosen->machine});
}

void js_state_restore_share(js_shop_state *state, uint32_t job, double ready) {
    js_begin_sharing(state, job, js_state_operation(state, job), ready);
}

void js_state_restore_shared_row(js_shop_state *state, uint32_t job, const js_candidate *candidate,
                                 double joined) {
    js_machine *machine = js_machine_at(state, candidate->machine);
    js_queues_enqueue(&state->queues, machine, js_state_operation(state, job), candidate->time,
                      joined);
    machine->urgent += js_urgency(state, job);
    state->jobs[job].queues_joined++;
}

void js_state_resume_share(js_shop_state *state, uint32_t job) {
    js_reach_queues(state, job, js_state_operation(state, job), -INFINITY);
    if (!state->pulls) {
        js_withdraw_shared(state, job);
        js_state_await_route(state, job, state->machine_count);
    }
}

bool js_state_has_row(const js_shop_state *state, uint32_t job, uint32_t number) {
    return js_find_row(js_machine_at(state, number), js_state_operation(state, job), 0);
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

static js_waiting *row_of(const js_shop_state *state, uint32_t job) {
    uint32_t number = state->jobs[job].machine;
    return js_find_row(js_machine_at(state, number), js_state_operation(state, job), 0);
}

void js_state_take_back_advice(js_shop_state *state, uint32_t number) {
    if (state->resources && js_machine_at(state, number)->advised != JS_NO_JOB) {
        js_resources_release(state, number);
    }
    js_machine_at(state, number)->advised = JS_NO_JOB;
}

static void vacate(js_shop_state *state, uint32_t number) {
    js_machine *machine = js_machine_at(state, number);
    if (state->passes_over) {
        js_wake_sharers(state, machine);
    }
    js_leave_machine(state, machine);
    js_note_idle(state, machine);
    state->batch_totals.machine = NULL;
    js_mark_pending(state, number);
    if (state->resources) {
        js_resources_release(state, number);
    }
}

/* For a job that is queued at its machine, or on its way there. */
static void unroute(js_shop_state *state, uint32_t job) {
    uint32_t number = state->jobs[job].machine;
    js_machine *machine = js_machine_at(state, number);
    if (state->passes_over && machine->advised == job) {
        js_wake_sharers(state, machine);
    }
    js_state_catch_up(state, number);
    if (state->jobs[job].stage == JS_QUEUED) {
        js_leave_queue(state, job, machine, row_of(state, job));
    } else {
        js_drop_inbound(machine, js_unlist_transport(state, job).time);
    }
    if (machine->advised == job) {
        js_state_take_back_advice(state, number);
    }
    js_replan(machine);
    js_mark_pending(state, number);
}

void js_state_withdraw(js_shop_state *state, uint32_t job) {
    js_live_job *record = &state->jobs[job];
    if (record->stage == JS_WAITING) {
        remove_job(state->waiting, &state->waiting_count, job);
    } else if (record->stage == JS_SHARED) {
        js_withdraw_shared(state, job);
    } else if (record->stage == JS_RESTING) {
        js_unlist_transport(state, job);
    } else if (record->stage == JS_QUEUED || record->stage == JS_MOVING) {
        unroute(state, job);
    } else if (record->stage == JS_RUNNING && !js_leave_batch(state, job)) {
        vacate(state, record->machine);
    }
    record->stage = JS_ABSENT;
}

void js_state_cancel(js_shop_state *state, uint32_t job) {
    js_state_withdraw(state, job);
    for (uint32_t number = 0; state->ties && state->ties[job].overlapped > 0; number++) {
        if (js_job_running_on(state, number) == job) {
            js_state_finish(state, job, number);
        }
    }
    js_state_release_assemblies(state, job, state->now);
}

double js_state_start(js_shop_state *state, uint32_t job, const js_candidate *chosen, double age) {
    uint32_t number = chosen->machine;
    js_machine *machine = js_machine_at(state, number);
    js_state_catch_up(state, number);
    if (state->jobs[job].stage != JS_QUEUED || state->jobs[job].machine != number) {
        js_state_withdraw(state, job);
        js_queues_assign(&state->queues, *chosen, state->now);
        js_state_enqueue(state, job, chosen, state->now);
    }
    if (machine->running) {
        js_join_batch(state, job);
        return 0;
    }
    /* Any of an advised batch may be reported first. */
    if (state->resources && machine->advised != job &&
        (machine->advised == JS_NO_JOB || state->shop->machines[number].capacity == 0)) {
        js_state_take_back_advice(state, number);
        js_resources_take(state, number,
                          js_needs_on(state, js_state_operation(state, job), number));
    }
    double setup = js_start_row(state, job, machine, row_of(state, job), age);
    machine->advised = JS_NO_JOB;
    if (state->resources) {
        js_resources_begin_setup(state, number, setup - age);
    }
    return setup;
}

static void move_on(js_shop_state *state, uint32_t job) {
    double ready = js_wait_end(state, js_state_operation(state, job));
    state->jobs[job].done++;
    js_state_reach_operation(state, job, ready, state->jobs[job].machine);
}

void js_state_follow_earliest_start(js_shop_state *state, uint32_t job) {
    const js_operation_constraints *own =
        &state->instance->constraints
             ->operations[js_state_operation(state, job) - state->queues.operations];
    js_stage stage = state->jobs[job].stage;
    if (stage == JS_RESTING || (stage != JS_HELD && own->available > state->now)) {
        double ready = stage == JS_RESTING ? state->ties[job].wait_end : state->now;
        js_state_withdraw(state, job);
        js_state_reach_operation(state, job, ready, state->machine_count);
    }
}

void js_state_transfer(js_shop_state *state, uint32_t job) {
    state->ties[job].overlapped++;
    move_on(state, job);
}

bool js_state_finish(js_shop_state *state, uint32_t job, uint32_t number) {
    const js_operation *operation = js_state_operation(state, job);
    if (state->jobs[job].stage != JS_RUNNING || state->jobs[job].machine != number) {
        state->ties[job].overlapped--;
        vacate(state, number);
        return false;
    }
    js_state_withdraw(state, job);
    if (operation->operations_left > 1) {
        move_on(state, job);
        return false;
    }
    js_state_release_assemblies(state, job, js_wait_end(state, operation));
    return true;
}

void js_state_mark_down(js_shop_state *state, uint32_t number, bool down) {
    state->down[number] = down;
    state->down_count = down ? state->down_count + 1 : state->down_count - 1;
    state->queues.down = state->down_count > 0 ? state->down : NULL;
    js_reset_availability(state, number);
}

void js_state_set_down(js_shop_state *state, uint32_t number, bool down, bool keep_queue) {
    js_machine *machine = js_machine_at(state, number);
    js_visit(state, machine);
    js_state_catch_up(state, number);
    js_note_time_processed(state, number);
    machine->changed_at = state->now;
    js_state_mark_down(state, number, down);
    js_follow_availability(state, number);
    if (state->resources) {
        js_resources_follow_halt(state, number);
    }
    machine->keeps_queue = keep_queue;
    js_state_take_back_advice(state, number);
    js_state_mark_pending(state, number);
    if (down && state->passes_over) {
        js_wake_sharers(state, machine);
    }
    /* From the back, since the last row fills each gap. */
    size_t waited = state->waiting_count;
    for (uint32_t place = machine->queued; place-- > 0;) {
        uint32_t job = js_job_of_row(state, &machine->queue[place]);
        if (state->jobs[job].stage == JS_QUEUED &&
            js_must_move_on(machine, machine->queue[place].operation)) {
            js_state_withdraw(state, job);
            state->jobs[job].stage = JS_WAITING;
            state->jobs[job].machine = state->machine_count;
            state->waiting[state->waiting_count++] = job;
        }
    }
    /* A poor policy leaves queues of thousands, too many to insert one by one. */
    if (state->waiting_count > waited) {
        js_state_sort_waiting(state);
    }
}

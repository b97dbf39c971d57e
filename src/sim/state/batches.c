#include "sim/state/batches.h"

#include "sim/state/moves.h"
#include "sim/state/resources.h"

bool js_may_join_batch(const js_shop_state *state, const js_operation *operation, uint32_t number,
                       const js_operation *leader, double room) {
    if (js_family_of(state, operation) != js_family_of(state, leader) ||
        !js_fits(js_size_of(state, js_state_job_of(state, operation)), room)) {
        return false;
    }
    js_needs own = js_needs_on(state, operation, number);
    js_needs held = js_needs_on(state, leader, number);
    own.count = own.held;
    held.count = held.held;
    uint8_t before = held.count;
    return own.count == 0 || (js_needs_join(&held, own) && held.count == before);
}

static void add_to_totals(const js_shop_state *state, js_batch_totals *totals, uint32_t job) {
    const js_operation *operation = js_state_operation(state, job);
    totals->last_job = job;
    totals->longest = js_later(totals->longest,
                               js_state_candidate(state, operation, totals->machine->number)->time);
    totals->room -= js_size_of(state, job);
}

/* Jobs join a batch one after another, so its totals are kept until one leaves. */
static js_batch_totals *totals_of(js_shop_state *state, uint32_t number) {
    js_batch_totals *totals = &state->batch_totals;
    if (totals->machine != js_machine_at(state, number)) {
        *totals = (js_batch_totals){js_machine_at(state, number),
                                    .room = state->shop->machines[number].capacity};
        for (uint32_t job = js_job_running_on(state, number); job != JS_NO_JOB;
             job = js_next_in_batch(state, job)) {
            add_to_totals(state, totals, job);
        }
    }
    return totals;
}

double js_batch_room(js_shop_state *state, uint32_t number) {
    return totals_of(state, number)->room;
}

void js_link_into_batch(js_shop_state *state, uint32_t job, uint32_t number) {
    js_batch_totals *totals = totals_of(state, number);
    state->ties[totals->last_job].next_in_batch = job + 1;
    add_to_totals(state, totals, job);
}

void js_join_batch(js_shop_state *state, uint32_t job) {
    uint32_t number = state->jobs[job].machine;
    js_machine *machine = js_machine_at(state, number);
    js_batch_totals *totals = totals_of(state, number);
    js_waiting *row = js_find_row(machine, js_state_operation(state, job), totals->last_place - 1);
    totals->last_place = (uint32_t)row->ticket;
    double more = js_later(row->time - totals->longest, 0);
    machine->busy_until += more;
    machine->started_work += more;
    machine->started++;
    machine->paused_work += js_is_halted(state, number) ? more : 0;
    js_leave_queue(state, job, machine, row);
    js_replan(machine);
    js_link_into_batch(state, job, number);
    state->jobs[job].stage = JS_RUNNING;
}

bool js_leave_batch(js_shop_state *state, uint32_t job) {
    uint32_t number = state->jobs[job].machine;
    uint32_t before = js_job_running_on(state, number);
    uint32_t next = js_next_in_batch(state, job);
    state->batch_totals.machine = NULL;
    if (before == job && next == JS_NO_JOB) {
        return false;
    }
    if (before == job) {
        js_machine_at(state, number)->running = js_state_operation(state, next);
    } else {
        while (js_next_in_batch(state, before) != job) {
            before = js_next_in_batch(state, before);
        }
        state->ties[before].next_in_batch = next + 1;
    }
    state->ties[job].next_in_batch = 0;
    return true;
}

/* Steps 2 and 3 of an instant in simulate.h. Machines choose in the paper's loop's order too,
 * since RND's draws and the last bit of WINQ depend on it. */
#include "sim/rule_inputs.h"
#include "sim/shop_state.h"

#include <math.h>

typedef struct {
    js_shop_state *state;
    size_t decision_count;
    size_t starter_count;
} decision_pass;

/* An operation with one candidate queues there even if it is down; any other waits for the first
 * of its machines to come up. */
static bool choose_machine(js_shop_state *state, uint32_t job, js_candidate *chosen) {
    const js_operation *operation = js_state_operation(state, job);
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    uint32_t count = 0;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        js_state_catch_up(state, candidates[i].machine);
        state->choices[count] = candidates[i];
        count += !state->down[candidates[i].machine] || operation->candidate_count == 1;
    }
    if (count > 1) {
        js_state_prepare_offers(state, job);
    }
    if (count > 0) {
        *chosen =
            js_queues_route_among(&state->queues, operation, state->choices, count, state->now);
    }
    return count > 0;
}

static bool route(decision_pass *r, uint32_t job) {
    js_shop_state *state = r->state;
    js_candidate chosen;
    if (!choose_machine(state, job, &chosen)) {
        return false;
    }
    state->decisions[r->decision_count++] = (js_decision){job, false};
    double transport = js_shop_transport(state->shop, state->jobs[job].place, chosen.machine);
    if (transport > 0) {
        js_state_send(state, job, chosen,
                      js_later(js_shop_moment(state->shop, state->now + transport), state->now));
        return true;
    }
    js_state_enqueue(state, job, chosen, state->now);
    if (!state->machine_states[chosen.machine].pending) {
        state->machine_states[chosen.machine].pending = true;
        state->starters[r->starter_count++] = chosen.machine;
    }
    return true;
}

/* A machine that is pending is listed just before the job that left it is routed. */
static void route_all(decision_pass *r) {
    js_shop_state *state = r->state;
    size_t count = state->waiting_count;
    size_t listed = 0;
    state->waiting_count = 0;
    for (size_t next = 0; next < count; next++) {
        uint32_t job = state->waiting[next];
        while (listed < state->pending_count &&
               state->pending[listed] <= state->jobs[job].machine) {
            state->starters[r->starter_count++] = state->pending[listed++];
        }
        if (!route(r, job)) {
            js_state_await_route(state, job,
                                 state->machine_count); /* into a place that is passed */
        }
    }
    while (listed < state->pending_count) {
        state->starters[r->starter_count++] = state->pending[listed++];
    }
    state->pending_count = 0;
}

static void put_row(js_waiting *queue, uint32_t place, js_waiting row) {
    queue[place] = row;
    queue[place].ticket = (row.ticket & ~(uint64_t)UINT32_MAX) | place;
}

/* Returns how many rows from the first on the rule may choose among. */
static uint32_t bring_urgent_forward(const js_shop_state *state, js_machine *machine) {
    uint32_t urgent = 0;
    for (uint32_t place = 0; state->has_urgent_jobs && place < machine->queued; place++) {
        js_waiting row = machine->queue[place];
        if (state->instance->job_details[js_state_job_of(state, row.operation)].urgent) {
            put_row(machine->queue, place, machine->queue[urgent]);
            put_row(machine->queue, urgent++, row);
        }
    }
    return urgent > 0 ? urgent : machine->queued;
}

static const js_waiting *choose_row(js_shop_state *state, uint32_t number) {
    js_queues *queues = &state->queues;
    js_machine *machine = &queues->view.machines[number];
    if (machine->queued == 1) {
        js_state_clear_rounding(state, number);
        return machine->queue;
    }
    uint32_t count = bring_urgent_forward(state, machine);
    if (count == 1) {
        return machine->queue;
    }
    js_state_prepare_queue(state, number, count);
    return machine->queue + queues->jsr.choose(machine->queue, count, state->now, &queues->view,
                                               queues->jsr.context);
}

/* If it is closed, it becomes pending again when it opens. */
static bool is_open(js_shop_state *state, uint32_t number) {
    js_machine_state *machine_state = &state->machine_states[number];
    if (state->now < machine_state->open_until - js_time_tolerance(state->now)) {
        return true;
    }
    double opens = js_next_open(state->shop->machines[number].hours, state->now).from;
    opens = opens > state->now ? js_shop_moment(state->shop, opens) : opens;
    if (opens > state->now) {
        machine_state->opens = opens;
        state->next_opening = js_earlier(state->next_opening, opens);
    }
    return opens <= state->now;
}

static void mark_opened_machines(js_shop_state *state) {
    state->next_opening = INFINITY;
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_machine_state *machine_state = &state->machine_states[number];
        if (machine_state->opens <= state->now) {
            machine_state->opens = INFINITY;
            js_state_mark_pending(state, number);
        }
        state->next_opening = js_earlier(state->next_opening, machine_state->opens);
    }
}

static void advise(decision_pass *r, uint32_t number) {
    js_shop_state *state = r->state;
    const js_machine *machine = &state->queues.view.machines[number];
    js_machine_state *machine_state = &state->machine_states[number];
    machine_state->pending = false;
    if (machine->running || machine->queued == 0 || machine_state->advised != JS_NO_JOB ||
        state->down[number]) {
        return;
    }
    js_state_catch_up(state, number);
    if (is_open(state, number)) {
        machine_state->advised = js_state_job_of(state, choose_row(state, number)->operation);
        state->decisions[r->decision_count++] = (js_decision){machine_state->advised, true};
    }
}

size_t js_state_decide(js_shop_state *state) {
    decision_pass r = {.state = state};
    js_state_deliver(state);
    if (state->next_opening <= state->now) {
        mark_opened_machines(state);
    }
    route_all(&r);
    for (size_t i = 0; i < r.starter_count; i++) {
        advise(&r, state->starters[i]);
    }
    return r.decision_count;
}

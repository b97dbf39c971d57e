#include "sim/rule_inputs.h"

#include <math.h>

static bool reads(js_chooser rule, js_input input) {
    return rule.inputs & JS_INPUT_BIT(input);
}

/* None after a job's last. */
static size_t next_candidates(const js_shop_state *state, const js_operation *operation,
                              const js_candidate **candidates) {
    if (operation->operations_left == 1) {
        return 0;
    }
    *candidates = state->queues.candidates + operation[1].first_candidate;
    return operation[1].candidate_count;
}

static double least_next_transport(const js_shop_state *state, uint32_t from,
                                   const js_operation *operation) {
    const js_candidate *candidates = NULL;
    size_t count = next_candidates(state, operation, &candidates);
    double least = count > 0 ? INFINITY : 0;
    for (size_t i = 0; i < count; i++) {
        double time = js_shop_transport(state->shop, from, candidates[i].machine);
        least = time < least ? time : least;
    }
    return least;
}

/* A long queue names most machines several times over. */
static void catch_up_next_machines(js_shop_state *state, const js_waiting *rows, uint32_t count) {
    if (2 * count >= state->machine_count) {
        for (uint32_t number = 0; number < state->machine_count; number++) {
            js_state_catch_up(state, number);
        }
        return;
    }
    for (const js_waiting *row = rows; row < rows + count; row++) {
        const js_candidate *candidates = NULL;
        for (size_t k = next_candidates(state, row->operation, &candidates); k-- > 0;) {
            js_state_catch_up(state, candidates[k].machine);
        }
    }
}

static void prepare_setups(js_shop_state *state, uint32_t number, js_waiting *rows,
                           uint32_t count) {
    double total = 0;
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->setup = js_state_setup(state, js_state_job_of(state, row->operation),
                                    js_state_candidate(state, row->operation, number));
        total += row->setup;
    }
    state->queues.view.mean_queued_setup = total / count;
}

void js_state_prepare_queue(js_shop_state *state, uint32_t number, uint32_t count) {
    js_chooser rule = state->queues.jsr;
    js_waiting *rows = state->queues.view.machines[number].queue;
    if (reads(rule, JS_INPUT_NEXT_FREE_AT)) {
        catch_up_next_machines(state, rows, count);
    }
    if (rule.inputs & JS_PREPARED_INPUTS) {
        js_queues_prepare_queue(&state->queues, rows, count);
    }
    if (reads(rule, JS_INPUT_SETUP) || reads(rule, JS_INPUT_MEAN_QUEUED_SETUP)) {
        prepare_setups(state, number, rows, count);
    }
    for (uint32_t i = 0; reads(rule, JS_INPUT_NEXT_TRANSPORT) && i < count; i++) {
        rows[i].next_transport = least_next_transport(state, number, rows[i].operation);
    }
}

static bool queue_holds(const js_shop_state *state, uint32_t number, uint32_t family) {
    const js_machine *machine = &state->queues.view.machines[number];
    for (uint32_t i = 0; family != JS_NO_FAMILY && i < machine->queued; i++) {
        uint32_t job = js_state_job_of(state, machine->queue[i].operation);
        if (state->instance->job_details[job].family == family) {
            return true;
        }
    }
    return false;
}

static double time_off_until_free(const js_shop_state *state, uint32_t number) {
    const js_hours *hours = state->shop->machines[number].hours;
    double free_at = js_later(state->queues.view.free_at[number], state->now);
    if (!hours || free_at < state->machine_states[number].open_until - js_time_tolerance(free_at)) {
        return 0;
    }
    return js_later(js_open_after_work(hours, state->now, free_at - state->now) - free_at, 0);
}

void js_state_prepare_offers(js_shop_state *state, uint32_t job) {
    js_chooser rule = state->queues.mar;
    const js_operation *operation = js_state_operation(state, job);
    const js_candidate *candidate = state->queues.candidates + operation->first_candidate;
    for (size_t i = 0; i < operation->candidate_count; i++, candidate++) {
        uint32_t number = candidate->machine;
        js_offer *offer = &state->queues.view.offers[number];
        offer->transport = js_shop_transport(state->shop, state->jobs[job].place, number);
        if (reads(rule, JS_INPUT_OFFER_SETUP)) {
            double setup = js_state_setup(state, job, candidate);
            uint32_t family = state->instance->job_details[job].family;
            offer->setup = setup > 0 && !queue_holds(state, number, family) ? setup : 0;
        }
        if (reads(rule, JS_INPUT_OFFER_CLOSED)) {
            offer->closed = time_off_until_free(state, number);
        }
    }
}

/* One job's routing and one machine's choice, in a shop with features. For use inside sim only. */
#ifndef JS_SIM_CHOICES_H
#define JS_SIM_CHOICES_H

#include "sim/availability.h"
#include "sim/rule_inputs.h"

/* The place of the best among two or more candidates, whose offers are prepared. */
JS_HOT uint32_t js_choose_candidate(js_shop_state *state, const js_operation *operation,
                                    const js_candidate *candidates, uint32_t count) {
    if (JS_RARELY(reads(state->queues.mar, JS_INPUT_OFFER_DELAY))) {
        catch_up_all(state);
    }
    return js_queues_choose_candidate(&state->queues, operation, candidates, count, state->now);
}

/* An operation with one candidate queues there even if it is down; any other waits for the first
 * of its machines to come up. Returns the chosen candidate's place, or -1. */
JS_HOT int choose_machine(js_shop_state *state, uint32_t job, const js_operation *operation) {
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    uint32_t count = operation->candidate_count;
    double now = state->now;
    double penalty = 0;
    for (uint32_t i = 0; i < count; i++) {
        js_catch_up(state, candidates[i].machine, now);
        penalty += state->machine_states[candidates[i].machine].penalty;
    }
    if (count == 1) {
        return 0;
    }
    for (uint32_t i = 0; state->queues.mar.inputs & JS_OFFER_INPUTS && i < count; i++) {
        js_state_prepare_offer(state, job, operation, operation->first_candidate + (size_t)i);
    }
    if (!JS_RARELY(penalty > 0)) {
        return (int)js_choose_candidate(state, operation, candidates, count);
    }
    uint32_t up = 0;
    for (uint32_t i = 0; i < count; i++) {
        state->choices[up] = candidates[i];
        up += !state->down[candidates[i].machine];
    }
    if (up == 0) {
        return -1;
    }
    uint32_t choice = up > 1 ? js_choose_candidate(state, operation, state->choices, up) : 0;
    return (int)(js_state_candidate(state, operation, state->choices[choice].machine) - candidates);
}

/* Chooses for a job that is nowhere. It is then moving, or at its machine but not yet in the queue.
 * NULL if it has to wait. */
JS_HOT const js_candidate *js_route(js_shop_state *state, uint32_t job,
                                    const js_operation *operation) {
    int choice = choose_machine(state, job, operation);
    if (JS_RARELY(choice < 0)) {
        return NULL;
    }
    size_t candidate = operation->first_candidate + (size_t)choice;
    const js_candidate *chosen = &state->queues.candidates[candidate];
    js_queues_assign(&state->queues, *chosen, state->now);
    js_live_job *record = &state->jobs[job];
    record->machine = chosen->machine;
    record->candidate = (uint32_t)choice;
    record->stage = JS_QUEUED;
    if (state->instance->candidate_details) {
        __builtin_prefetch(&state->instance->candidate_details[candidate]);
    }
    double transport = js_shop_transport(state->shop, record->place, chosen->machine);
    if (transport > 0) {
        double arrival = js_arrival_after(state, state->now, transport);
        js_begin_transport(state,
                           (js_transport){arrival, chosen->time, operation, job, chosen->machine});
    }
    return chosen;
}

static inline void js_swap_rows(js_waiting *queue, uint32_t a, uint32_t b) {
    js_waiting row = {.time = queue[a].time,
                      .joined = queue[a].joined,
                      .operation = queue[a].operation,
                      .ticket = queue[a].ticket};
    js_copy_row(&queue[a], &queue[b]);
    js_copy_row(&queue[b], &row);
}

/* Among the first `count` rows. Returns how many there are. */
static inline uint32_t bring_urgent_forward(const js_shop_state *state, js_waiting *queue,
                                            uint32_t count) {
    uint32_t urgent = 0;
    for (uint32_t place = 0; place < count; place++) {
        if (state->instance->job_details[js_job_of_row(state, &queue[place])].urgent) {
            js_swap_rows(queue, place, urgent++);
        }
    }
    return urgent;
}

/* The place of the best among the first `count` rows of a machine that has caught up. */
JS_HOT uint32_t js_choose_row(js_shop_state *state, uint32_t number, uint32_t count) {
    js_queues *queues = &state->queues;
    js_waiting *queue = queues->view.machines[number].queue;
    if (JS_RARELY(state->machine_states[number].urgent > 0)) {
        uint32_t urgent = bring_urgent_forward(state, queue, count);
        count = urgent > 0 ? urgent : count;
    }
    if (count == 1) {
        return 0;
    }
    if (queues->jsr.inputs & JS_QUEUE_INPUTS) {
        js_state_prepare_queue(state, number, count);
    }
    return js_queues_sequence(queues, queue, count, state->now);
}

/* For an idle machine with a queue. NULL if it cannot start anything now. */
JS_HOT js_waiting *js_choose_start(js_shop_state *state, uint32_t number) {
    const js_machine *machine = &state->queues.view.machines[number];
    if (!js_can_start(state, number)) {
        return NULL;
    }
    if (machine->queued == 1) {
        js_clear_rounding(state, number);
        return machine->queue;
    }
    return machine->queue + js_choose_row(state, number, machine->queued);
}

#endif

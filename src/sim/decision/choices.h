/* One job's routing and one machine's choice, in a shop state. decision_point.h says what
 * `may_stop` does. For use inside sim only. */
#ifndef JS_SIM_DECISION_CHOICES_H
#define JS_SIM_DECISION_CHOICES_H

#include "sim/decision/column_inputs.h"
#include "sim/decision/decision_point.h"
#include "sim/decision/offer_inputs.h"
#include "sim/decision/queue_inputs.h"

/* The place of the best among two or more of the candidates, which must have caught up. */
JS_HOT uint32_t js_choose_candidate(js_shop_state *state, uint32_t job,
                                    const js_operation *operation, const js_candidate *candidates,
                                    uint32_t count, bool may_stop) {
    if (js_is_at_decision(state, may_stop)) {
        return js_take_choice(state);
    }
    if (JS_READS(state->queues.mar, JS_OFFER_INPUTS, JS_INPUT_OFFER_DELAY)) {
        js_prepare_offers(state, job, operation, candidates, count);
    }
    uint32_t best =
        js_queues_choose_candidate(&state->queues, operation, candidates, count, state->now);
    return js_assignment_choice(state, job, candidates, count, best, may_stop);
}

/* NULL if all are down, and at a decision point. */
static inline const js_candidate *js_choose_machine_that_is_up(js_shop_state *state, uint32_t job,
                                                               const js_operation *operation,
                                                               bool may_stop) {
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    uint32_t up = 0;
    for (uint32_t i = 0; i < operation->candidate_count; i++) {
        state->choices[up] = candidates[i];
        up += !state->down[candidates[i].machine];
    }
    uint32_t choice =
        up > 1 ? js_choose_candidate(state, job, operation, state->choices, up, may_stop) : 0;
    return up > 0 && choice != JS_UNDECIDED
               ? js_state_candidate(state, operation, state->choices[choice].machine)
               : NULL;
}

/* Chooses a machine for a job that is nowhere, and adds the operation to that machine's work. An
 * operation with one candidate queues there even if it is down; any other waits for the first of
 * its machines to come up, which NULL says. So it does at a decision point. */
JS_HOT const js_candidate *js_assign(js_shop_state *state, uint32_t job,
                                     const js_operation *operation, bool may_stop) {
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    uint32_t count = operation->candidate_count;
    double now = state->now;
    double penalty = 0;
    const js_candidate *chosen = candidates + (state->is_never_delayed ? 0 : count);
    while (chosen != candidates) {
        js_machine *machine = js_machine_at(state, (--chosen)->machine);
        js_catch_up(state, machine, now);
        penalty += machine->penalty;
    }
    if (count > 1 && !JS_RARELY(penalty > 0)) {
        uint32_t choice = js_choose_candidate(state, job, operation, candidates, count, may_stop);
        if (may_stop && choice == JS_UNDECIDED) {
            return NULL;
        }
        chosen += choice;
    } else if (count > 1) {
        chosen = js_choose_machine_that_is_up(state, job, operation, may_stop);
        if (!chosen) {
            return NULL;
        }
    }
    if (state->is_never_delayed) {
        js_catch_up(state, js_machine_at(state, chosen->machine), now);
    }
    js_queues_assign(&state->queues, *chosen, state->now);
    state->jobs[job].machine = chosen->machine;
    state->jobs[job].candidate = (uint32_t)(chosen - candidates);
    return chosen;
}

/* For a job that has just been assigned. False if it is at its machine already. */
JS_HOT bool js_set_off(js_shop_state *state, uint32_t job, const js_operation *operation,
                       js_candidate chosen, const double *transports) {
    if (!transports || !(transports[chosen.machine] > 0)) {
        return false;
    }
    double arrival = js_arrival_after(state, state->now, transports[chosen.machine]);
    js_begin_transport(state, (js_transport){arrival, chosen.time, operation, job, chosen.machine});
    return true;
}

/* Both steps. The job is then moving, or in its machine's queue. */
JS_HOT const js_candidate *js_route(js_shop_state *state, uint32_t job,
                                    const js_operation *operation, bool may_stop) {
    const js_candidate *chosen = js_assign(state, job, operation, may_stop);
    if (chosen && !js_set_off(state, job, operation, *chosen, js_transports_of(state, job))) {
        js_join_queue(state, job, operation, *chosen, state->now);
    }
    return chosen;
}

/* Among the first `count` rows. Returns how many there are. */
static inline uint32_t js_bring_urgent_forward(js_shop_state *state, const js_machine *machine,
                                               uint32_t count) {
    uint32_t urgent = 0;
    for (uint32_t place = 0; place < count; place++) {
        if (js_urgency(state, js_job_of_row(state, &machine->queue[place]))) {
            js_queues_swap(&state->queues, machine, place, urgent++);
        }
    }
    return urgent;
}

/* The place of the best among the first `count` rows of a machine that has caught up. */
JS_HOT uint32_t js_choose_row(js_shop_state *state, js_machine *machine, uint32_t count,
                              bool may_stop) {
    if (js_is_at_decision(state, may_stop)) {
        return js_take_choice(state);
    }
    if (count > 1 && JS_RARELY(machine->urgent > 0)) {
        uint32_t urgent = js_bring_urgent_forward(state, machine, count);
        count = urgent > 0 ? urgent : count;
    }
    if (count == 1) {
        return 0;
    }
    /* At a decision point, the options are ranked by their rows. */
    if (JS_RARELY(count >= state->queues.columns.long_queue) && !(may_stop && state->pass.stops)) {
        return js_choose_in_columns(state, machine, count);
    }
    if (JS_READS(state->queues.jsr, JS_QUEUE_INPUTS)) {
        js_prepare_queue(state, machine, count);
    }
    uint32_t best = js_queues_sequence(&state->queues, machine->queue, count, state->now);
    return js_sequencing_choice(state, machine->number, count, best, may_stop);
}

/* As the paper's loop does, for a machine that is about to choose. */
JS_HOT void js_clear_rounding_of_last(js_shop_state *state, js_machine *machine) {
    if (machine->queued == 1) {
        js_queues_clear_rounding(&state->queues, machine->number, state->now);
        *machine->free_at += machine->inbound_work;
    }
}

/* For an idle machine with a queue, under push routing. NULL if it cannot start anything now, and
 * at a decision point. */
static inline js_waiting *js_choose_start(js_shop_state *state, js_machine *machine,
                                          bool may_stop) {
    if (!js_can_start(state, machine)) {
        return NULL;
    }
    js_clear_rounding_of_last(state, machine);
    uint32_t place = js_choose_row(state, machine, machine->queued, may_stop);
    return place != JS_UNDECIDED ? machine->queue + place : NULL;
}

#endif

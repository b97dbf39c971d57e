/* Routing and choosing under pull routing. For use inside sim only. */
#ifndef JS_SIM_PULL_H
#define JS_SIM_PULL_H

#include "sim/choices.h"
#include "sim/sharing.h"

/* After so many, a machine takes its next pick itself: a long queue needs every machine. */
enum { JS_MOST_PASSED_OVER = 4 };

/* For a job that is nowhere. True if it has been routed, to its only candidate. */
JS_HOT bool js_release_to_candidates(js_shop_state *state, uint32_t job,
                                     const js_operation *operation) {
    if (operation->candidate_count > 1) {
        js_begin_sharing(state, job, operation, state->now);
        js_reach_queues(state, job, operation, state->now);
        return false;
    }
    const js_candidate *only = js_route(state, job, operation);
    if (state->jobs[job].stage == JS_QUEUED) {
        js_join_queue(state, job, operation, *only, state->now);
        js_mark_pending(state, only->machine);
    }
    return true;
}

/* Ends the next transport, of a shared job or of one that stays at its machine. */
JS_HOT void js_deliver_next(js_shop_state *state) {
    js_transport next = state->transports[state->first_moving];
    if (next.machine == JS_NO_MACHINE) {
        js_unlist_next_transport(state);
        js_reach_queues(state, next.job, next.operation, state->now);
        return;
    }
    js_end_next_transport(state);
    js_join_queue(state, next.job, next.operation, (js_candidate){next.time, next.machine},
                  next.arrival);
    js_mark_pending(state, next.machine);
}

JS_HOT bool js_is_idle(const js_shop_state *state, uint32_t number) {
    return !state->queues.view.machines[number].running &&
           state->machine_states[number].advised == JS_NO_JOB;
}

/* Whether the assignment rule is shown this machine, beside the one that has picked the job. */
JS_HOT bool is_rival(js_shop_state *state, uint32_t job, const js_operation *operation,
                     uint32_t number, bool may_pass) {
    const js_machine_state *own = &state->machine_states[number];
    bool is_idle = js_is_idle(state, number);
    if (!(is_idle || may_pass) || own->penalty > 0 ||
        (own->urgent > 0 && !state->instance->job_details[job].urgent) ||
        !js_shares(state, job, operation, number)) {
        return false;
    }
    js_catch_up(state, number, state->now);
    return !is_idle || js_open_from(state, own) <= state->now;
}

/* The machine that should have a shared operation which `picker` has picked. With `can_start`, an
 * idle machine competes only if that says so. */
JS_HOT uint32_t choose_taker(js_shop_state *state, uint32_t job, const js_operation *operation,
                             uint32_t picker, bool may_pass,
                             bool (*can_start)(js_shop_state *, const js_operation *, uint32_t)) {
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    uint32_t count = 0;
    for (const js_candidate *c = candidates; c < candidates + operation->candidate_count; c++) {
        state->choices[count] = *c;
        count += c->machine == picker || (is_rival(state, job, operation, c->machine, may_pass) &&
                                          (!can_start || !js_is_idle(state, c->machine) ||
                                           can_start(state, operation, c->machine)));
    }
    if (count == 1) {
        return picker;
    }
    for (uint32_t i = 0; state->queues.mar.inputs & JS_OFFER_INPUTS && i < count; i++) {
        const js_candidate *c = js_state_candidate(state, operation, state->choices[i].machine);
        js_state_prepare_offer(state, job, operation, (size_t)(c - state->queues.candidates));
    }
    return state->choices[js_choose_candidate(state, operation, state->choices, count)].machine;
}

/* The starts that have been advised, in `starters`, and the routes that came with them. */
typedef struct {
    size_t starter_count;
    size_t decision_count;
} js_pulled;

/* Routes a shared job to this machine, where its row is likely at `place`. */
JS_HOT void js_take_shared(js_shop_state *state, uint32_t job, const js_operation *operation,
                           uint32_t number, uint32_t place) {
    js_live_job *record = &state->jobs[job];
    js_end_sharing(state, job, operation, number, place);
    record->stage = JS_QUEUED;
    record->machine = record->place = number;
    record->candidate =
        (uint32_t)(js_state_candidate(state, operation, number) - state->queues.candidates) -
        operation->first_candidate;
}

JS_HOT void advise(js_shop_state *state, js_pulled *pulled, uint32_t job,
                   const js_operation *operation, uint32_t number, uint32_t place) {
    if (state->jobs[job].stage == JS_SHARED) {
        js_take_shared(state, job, operation, number, place);
        state->decisions[pulled->decision_count++] = (js_decision){.job = job, .action = JS_ROUTE};
    }
    state->machine_states[number].advised = job;
    state->machine_states[number].advised_place = place;
    state->starters[pulled->starter_count++] = number;
}

/* An idle machine that can start picks until it has an operation, or has passed over all. Those
 * that it has passed over are kept at the end of its queue. */
JS_HOT void pull_work(js_shop_state *state, js_pulled *pulled, uint32_t number) {
    js_machine *machine = &state->queues.view.machines[number];
    for (uint32_t passed = 0; passed < machine->queued;) {
        uint32_t place = js_choose_row(state, number, machine->queued - passed);
        const js_operation *operation = machine->queue[place].operation;
        uint32_t job = js_job_of_row(state, &machine->queue[place]);
        uint32_t taker =
            state->jobs[job].stage == JS_SHARED
                ? choose_taker(state, job, operation, number,
                               state->passes_over && passed < JS_MOST_PASSED_OVER, NULL)
                : number;
        if (!js_is_idle(state, taker)) {
            js_swap_rows(machine->queue, place, machine->queued - ++passed);
            continue;
        }
        advise(state, pulled, job, operation, taker, place);
        if (taker == number) {
            return;
        }
        passed = 0;
    }
}

/* Gives each pending machine its turn, in order. */
JS_HOT void js_pull_for_pending(js_shop_state *state, js_pulled *pulled) {
    for (size_t i = 0; i < state->pending_count; i++) {
        uint32_t number = state->pending[i];
        state->machine_states[number].pending = false;
        if (state->queues.view.machines[number].queued > 0 && js_is_idle(state, number) &&
            js_can_start(state, number)) {
            pull_work(state, pulled, number);
        }
    }
    state->pending_count = 0;
}

#endif

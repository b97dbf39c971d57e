/* Works out what an assignment rule reads of a shop with features, just before it decides. For use
 * inside sim only. */
#ifndef JS_SIM_DECISION_OFFER_INPUTS_H
#define JS_SIM_DECISION_OFFER_INPUTS_H

#include "sim/decision/constraint_inputs.h"
#include "sim/state/availability.h"

/* Those that the rules for real shops mostly read. The others get a loop of their own. */
#define JS_USUAL_OFFER_INPUTS JS_INPUT_OFFER_SETUP, JS_INPUT_OFFER_FREE_IN, JS_INPUT_OFFER_TIME_OFF
#define JS_OTHER_OFFER_INPUTS                                                                      \
    JS_INPUT_OFFER_TRANSPORT, JS_INPUT_OFFER_CLOSED, JS_INPUT_OFFER_IDLE,                          \
        JS_INPUT_OFFER_OPEN_SLACK, JS_CONSTRAINT_OFFER_INPUTS
#define JS_OFFER_INPUTS JS_USUAL_OFFER_INPUTS, JS_OTHER_OFFER_INPUTS

static inline bool js_queue_holds_family(const js_shop_state *state, const js_machine *machine,
                                         uint32_t family) {
    if (state->queued_families) {
        return state->queued_families[machine->number * state->room.families + family] > 0;
    }
    for (uint32_t i = 0; i < machine->queued; i++) {
        if (state->instance->families[machine->queue[i].ticket >> 32] == family) {
            return true;
        }
    }
    return false;
}

JS_HOT double js_time_off_until_free(const js_machine *machine, double now) {
    double free_at = js_later(*machine->free_at, now);
    if (js_is_surely_open(machine, free_at) || !machine->cursor) {
        return 0;
    }
    const js_hours_cursor *cursor = js_cursor_of(machine, now);
    return js_later(js_cursor_after_work(cursor, now, free_at - now, 1) - free_at, 0);
}

/* All of the operation that it has been told to start. */
static inline double js_advised_work(const js_shop_state *state, const js_machine *machine) {
    const js_operation *operation = js_state_operation(state, machine->advised);
    size_t candidate = operation->first_candidate + (size_t)state->jobs[machine->advised].candidate;
    return state->queues.candidates[candidate].time +
           js_setup_time(state, machine, operation, js_family_of(state, operation));
}

/* With `pulls` as a constant, each way of routing gets a loop with its own steps only. */
JS_HOT void js_prepare_usual_offers(js_shop_state *state, const js_operation *operation,
                                    const js_candidate *candidates, uint32_t count, bool pulls) {
    const js_chooser rule = state->queues.mar;
    const double now = state->now;
    const uint32_t family = js_family_of(state, operation);
    for (const js_candidate *c = candidates; c < candidates + count; c++) {
        js_machine *machine = js_machine_at(state, c->machine);
        js_offer *offer = &machine->offer;
        double setup = js_setup_time(state, machine, operation, family);
        if (!pulls && family != JS_NO_FAMILY &&
            (JS_READS(rule, JS_INPUT_OFFER_SETUP) || JS_READS(rule, JS_INPUT_OFFER_TIME_OFF))) {
            setup = js_keep_if(!js_queue_holds_family(state, machine, family), setup);
        }
        offer->setup = setup;
        double before = pulls && JS_RARELY(machine->advised != JS_NO_JOB)
                            ? js_advised_work(state, machine)
                            : machine->busy_until - now;
        double off_before = 0;
        if (JS_READS(rule, JS_INPUT_OFFER_FREE_IN) ||
            (pulls && JS_READS(rule, JS_INPUT_OFFER_TIME_OFF))) {
            off_before = js_time_off_during(machine, now, before, 1);
            offer->free_in = before + off_before;
        }
        if (JS_READS(rule, JS_INPUT_OFFER_TIME_OFF)) {
            if (!pulls) {
                before = js_later(*machine->free_at - now, 0);
                off_before = js_time_off_during(machine, now, before, 1);
            }
            double off = js_time_off_during(machine, now, before + setup + c->time, -1);
            offer->time_off = js_later(off - off_before, 0);
        }
    }
}

JS_HOT void js_prepare_other_offers(js_shop_state *state, uint32_t job,
                                    const js_operation *operation, const js_candidate *candidates,
                                    uint32_t count) {
    const js_chooser rule = state->queues.mar;
    const double now = state->now;
    const double *transports = js_transports_of(state, job);
    for (const js_candidate *c = candidates; c < candidates + count; c++) {
        js_machine *machine = js_machine_at(state, c->machine);
        js_offer *offer = &machine->offer;
        offer->transport = transports ? transports[c->machine] : 0;
        if (JS_READS(rule, JS_INPUT_OFFER_CLOSED)) {
            offer->closed = js_time_off_until_free(machine, now);
        }
        if (JS_READS(rule, JS_INPUT_OFFER_IDLE)) {
            offer->idle = js_keep_if(!machine->running, now - machine->since);
        }
        if (JS_READS(rule, JS_INPUT_OFFER_OPEN_SLACK)) {
            size_t candidate = js_candidate_number(state, operation, c->machine);
            offer->open_slack =
                state->instance->outlooks[candidate].latest_start - js_open_by_now(machine, now);
        }
        if (JS_RARELY(JS_READS(rule, JS_CONSTRAINT_OFFER_INPUTS))) {
            js_prepare_constraint_offer(state, job, c->machine);
        }
    }
}

/* For some candidates of a job's present operation, which must have caught up. */
JS_APART void js_prepare_offers(js_shop_state *state, uint32_t job, const js_operation *operation,
                                const js_candidate *candidates, uint32_t count) {
    const js_chooser rule = state->queues.mar;
    if (JS_READS(rule, JS_USUAL_OFFER_INPUTS) && state->pulls) {
        js_prepare_usual_offers(state, operation, candidates, count, true);
    } else if (JS_READS(rule, JS_USUAL_OFFER_INPUTS)) {
        js_prepare_usual_offers(state, operation, candidates, count, false);
    }
    if (JS_READS(rule, JS_OTHER_OFFER_INPUTS)) {
        js_prepare_other_offers(state, job, operation, candidates, count);
    }
    if (JS_RARELY(JS_READS(rule, JS_INPUT_OFFER_DELAY))) {
        js_catch_up_successors(state);
    }
}

#endif

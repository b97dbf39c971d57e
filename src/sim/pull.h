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
        js_share(state, job, operation);
        return false;
    }
    const js_candidate *only = js_route(state, job, operation);
    if (state->jobs[job].stage == JS_QUEUED) {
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

/* Which machines are is as good as random, so this takes no branch. */
JS_HOT bool js_is_idle(const js_machine *machine) {
    return ((uintptr_t)machine->running | (machine->advised ^ JS_NO_JOB)) == 0;
}

/* Copies the operation's idle candidates to `choices`, and returns their end. */
JS_HOT const js_candidate *list_idle_candidates(js_shop_state *state,
                                                const js_operation *operation) {
    js_candidate *choice = state->choices;
    JS_EACH_CANDIDATE(c, state, operation) {
        *choice = *c;
        choice += js_is_idle(js_machine_at(state, c->machine));
    }
    return choice;
}

/* The machine that should have a shared operation which `picker` has picked. The assignment rule
 * is shown that one, and the rivals that are up, have the operation and have nothing more urgent.
 * With `can_start`, an idle machine competes only if that says so. */
JS_HOT js_machine *
choose_taker(js_shop_state *state, uint32_t job, const js_operation *operation, js_machine *picker,
             bool may_pass, bool (*can_start)(js_shop_state *, const js_operation *, uint32_t)) {
    const js_candidate *c =
        may_pass ? state->queues.candidates + operation->first_candidate : state->choices;
    const js_candidate *end =
        may_pass ? c + operation->candidate_count : list_idle_candidates(state, operation);
    if (end == c + 1) {
        return picker;
    }
    const double now = state->now;
    const uint32_t yields = js_urgency(state, job) - 1; /* all bits, unless the job is urgent */
    const bool is_in_all = js_is_in_all_queues(state, job, operation);
    js_candidate *choice = state->choices;
    for (; c != end; c++) {
        js_machine *machine = js_machine_at(state, c->machine);
        if (JS_RARELY(machine->penalty > 0) ||
            (JS_RARELY(machine->urgent & yields) && machine != picker) ||
            (JS_RARELY(!is_in_all) && !js_find_row(machine, operation, 0))) {
            continue;
        }
        js_catch_up(state, machine, now);
        if (!js_is_surely_open(machine, now) && js_is_idle(machine) &&
            js_open_from(state, machine) > now) {
            continue;
        }
        if (!can_start || !js_is_idle(machine) || machine == picker ||
            can_start(state, operation, c->machine)) {
            *choice++ = *c;
        }
    }
    uint32_t count = (uint32_t)(choice - state->choices);
    if (count == 1) {
        return picker;
    }
    uint32_t best = js_choose_candidate(state, job, operation, state->choices, count);
    return js_machine_at(state, state->choices[best].machine);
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
    const js_candidate *keeper = js_state_candidate(state, operation, number);
    js_end_sharing(state, job, operation, keeper, place);
    record->stage = JS_QUEUED;
    record->machine = record->place = number;
    record->candidate = (uint32_t)(keeper - state->queues.candidates) - operation->first_candidate;
}

JS_HOT void advise(js_shop_state *state, js_pulled *pulled, uint32_t job,
                   const js_operation *operation, js_machine *machine, uint32_t place) {
    if (state->jobs[job].stage == JS_SHARED) {
        js_take_shared(state, job, operation, machine->number, place);
        state->decisions[pulled->decision_count++] = (js_decision){.job = job, .action = JS_ROUTE};
    }
    machine->advised = job;
    machine->advised_place = place;
    state->starters[pulled->starter_count++] = machine->number;
}

/* An idle machine that can start picks until it has an operation, or has passed over all. Those
 * that it has passed over are kept at the end of its queue. */
JS_APART void pull_work(js_shop_state *state, js_pulled *pulled, js_machine *machine) {
    for (uint32_t passed = 0; passed < machine->queued;) {
        uint32_t place = js_choose_row(state, machine, machine->queued - passed);
        const js_operation *operation = machine->queue[place].operation;
        uint32_t job = js_job_of_row(state, &machine->queue[place]);
        js_machine *taker =
            state->jobs[job].stage == JS_SHARED
                ? choose_taker(state, job, operation, machine,
                               state->passes_over && passed < JS_MOST_PASSED_OVER, NULL)
                : machine;
        if (!js_is_idle(taker)) {
            js_swap_rows(machine->queue, place, machine->queued - ++passed);
            continue;
        }
        advise(state, pulled, job, operation, taker, place);
        if (taker == machine) {
            return;
        }
        passed = 0;
    }
}

/* Gives each pending machine its turn, in order. */
JS_HOT void js_pull_for_pending(js_shop_state *state, js_pulled *pulled) {
    size_t count = state->pending_count;
    state->pending_count = 0;
    js_sort_machines(state->pending, count);
    for (size_t i = 0; i < count; i++) {
        js_machine *machine = js_machine_at(state, state->pending[i]);
        machine->pending = false;
        if (machine->queued > 0 && js_is_idle(machine) && js_can_start(state, machine)) {
            pull_work(state, pulled, machine);
        }
    }
}

#endif

/* What a machine picks, and under pull routing which machine gets that. For use inside sim only. */
#ifndef JS_SIM_DECISION_PULL_H
#define JS_SIM_DECISION_PULL_H

#include "sim/decision/choices.h"
#include "sim/state/sharing.h"

/* After so many, a machine takes its next pick itself: a long queue needs every machine. */
enum { JS_MOST_PASSED_OVER = 4 };

/* Ends the next transport, of a shared job or of one that stays at its machine. */
JS_HOT void js_deliver_next(js_shop_state *state) {
    js_transport next = state->transports[state->first_moving];
    if (next.machine == JS_NO_MACHINE) {
        js_unlist_next_transport(state);
        js_arrive_shared(state, next.job, next.operation, next.arrival);
        return;
    }
    js_end_next_transport(state);
    js_join_queue(state, next.job, next.operation, (js_candidate){next.time, next.machine},
                  next.arrival);
    js_machine *machine = js_machine_at(state, next.machine);
    js_mark_pending_if(state, machine, !machine->running);
}

/* Which machines are is as good as random, so this takes no branch. */
JS_HOT bool js_is_idle(const js_machine *machine) {
    return ((uintptr_t)machine->running | (machine->advised ^ JS_NO_JOB)) == 0;
}

/* Copies the operation's idle candidates to `choices`, and returns their end. */
JS_HOT const js_candidate *js_list_idle_candidates(js_shop_state *state,
                                                   const js_operation *operation) {
    js_candidate *choice = state->choices;
    JS_EACH_CANDIDATE(c, state, operation) {
        *choice = *c;
        choice += js_is_idle(js_machine_at(state, c->machine));
    }
    return choice;
}

/* The same for a centre's, or all of them with `with_busy`, and visits them. */
JS_HOT const js_candidate *js_list_centre_members(js_shop_state *state, const js_centre *centre,
                                                  double time, bool with_busy) {
    js_candidate *choice = state->choices;
    if (with_busy) {
        for (uint32_t index = 0; index < centre->count; index++) {
            *choice = (js_candidate){time, centre->members[index].machine};
            js_visit_member(state, centre, index, js_machine_at(state, choice++->machine));
        }
        return choice;
    }
    JS_EACH_IDLE_MEMBER(index, centre) {
        *choice = (js_candidate){time, centre->members[index].machine};
        js_visit_member(state, centre, index, js_machine_at(state, choice++->machine));
    }
    return choice;
}

/* The same in the usual case, where all idle members are open and up, and no job is urgent. They
 * then catch up too, and all compete. Returns how many there are; 0 in any other case. */
JS_HOT uint32_t js_list_ready_members(js_shop_state *state, const js_centre *centre, double time) {
    const double now = state->now;
    const double open_beyond = now + 2 * js_time_tolerance(now);
    const js_centre own = *centre;
    js_candidate *choice = state->choices;
    JS_EACH_IDLE_MEMBER(index, &own) {
        uint32_t number = own.members[index].machine;
        js_machine *machine = js_machine_at(state, number);
        if (JS_RARELY(js_earlier(machine->steady_until, machine->open_until) <=
                      open_beyond + machine->penalty)) {
            return 0;
        }
        *choice++ = (js_candidate){time, number};
        machine->busy_until = now;
        js_visit_idle_member(&own, index, machine);
        state->queues.view.free_at[number] = now + own.inbound_work;
    }
    return (uint32_t)(choice - state->choices);
}

/* Among the first `count` of `choices`, which has the picker. NULL at a decision point. */
JS_HOT js_machine *js_choose_among(js_shop_state *state, uint32_t job,
                                   const js_operation *operation, js_machine *picker,
                                   uint32_t count, bool may_stop) {
    if (count == 1) {
        return picker;
    }
    uint32_t best = js_choose_candidate(state, job, operation, state->choices, count, may_stop);
    return may_stop && best == JS_UNDECIDED ? NULL
                                            : js_machine_at(state, state->choices[best].machine);
}

/* Whether an idle machine could start an operation now. */
typedef bool js_start_check(js_shop_state *state, const js_operation *operation, uint32_t number);

/* The machine that should have a shared operation which `picker` has picked. The assignment rule
 * is shown that one, and the rivals that are up, have the operation and have nothing more urgent.
 * With `can_start`, an idle machine competes only if that says so. NULL at a decision point. */
JS_HOT js_machine *js_choose_taker(js_shop_state *state, uint32_t job,
                                   const js_operation *operation, js_machine *picker, bool may_pass,
                                   js_start_check *can_start, bool may_stop) {
    const js_centre *centre = js_centre_of(state, picker->number);
    const js_candidate *c = state->queues.candidates + operation->first_candidate;
    const js_candidate *end = c + operation->candidate_count;
    uint32_t ready = centre && !may_pass && centre->urgent == 0
                         ? js_list_ready_members(state, centre, c->time)
                         : 0;
    if (ready > 0) {
        return js_choose_among(state, job, operation, picker, ready, may_stop);
    }
    if (centre || !may_pass) {
        end = centre ? js_list_centre_members(state, centre, c->time, may_pass)
                     : js_list_idle_candidates(state, operation);
        c = state->choices;
    }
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
    return js_choose_among(state, job, operation, picker, (uint32_t)(choice - state->choices),
                           may_stop);
}

/* Routes a shared job to this machine, where its row is likely at `place`. */
JS_HOT void js_take_shared(js_shop_state *state, uint32_t job, const js_operation *operation,
                           uint32_t number, uint32_t place) {
    js_live_job *record = &state->jobs[job];
    js_centre *centre = js_centre_of(state, number);
    if (centre) {
        js_membership *member = &state->memberships[number];
        js_end_sharing_in(centre, state, job, operation, member, place);
        js_advise_member(centre, member, js_machine_at(state, number));
        record->candidate = member->index;
    } else {
        const js_candidate *keeper = js_state_candidate(state, operation, number);
        js_end_sharing(state, job, operation, keeper, place);
        record->candidate =
            (uint32_t)(keeper - state->queues.candidates) - operation->first_candidate;
    }
    record->stage = JS_QUEUED;
    record->machine = record->place = number;
}

/* An idle machine that can start picks until it has a row that an idle machine should get, itself
 * or another. Returns that one; NULL if it has passed over all, and at a decision point. */
JS_HOT js_machine *js_pick_row(js_shop_state *state, js_machine *machine, js_turn *turn,
                               js_start_check *can_start, bool may_stop) {
    while (turn->passed < turn->count) {
        if (!may_stop || turn->place == JS_UNDECIDED) {
            turn->place = js_choose_row(state, machine, turn->count - turn->passed, may_stop);
        }
        if (may_stop && turn->place == JS_UNDECIDED) {
            return NULL;
        }
        const js_waiting *row = &machine->queue[turn->place];
        uint32_t job = js_job_of_row(state, row);
        bool may_pass = state->passes_over && turn->passed < JS_MOST_PASSED_OVER;
        js_machine *taker = state->jobs[job].stage == JS_SHARED
                                ? js_choose_taker(state, job, row->operation, machine, may_pass,
                                                  can_start, may_stop)
                                : machine;
        if ((may_stop && !taker) || js_is_idle(taker)) {
            return taker;
        }
        js_queues_swap(&state->queues, machine, turn->place, turn->count - ++turn->passed);
        turn->place = JS_UNDECIDED;
    }
    return NULL;
}

/* Whether a machine's turn can lead to anything. */
JS_HOT bool js_is_ready(js_shop_state *state, js_machine *machine) {
    js_visit(state, machine);
    return machine->queued > 0 && js_is_idle(machine) && js_can_start(state, machine);
}

#endif

/* Under pull routing, a work centre of like machines keeps one queue in place of a copy in each.
 * A member's record is brought up to date with that only when it is visited, which is just before a
 * rule or a turn looks at it. Every result is as with sharing.h's copies. For use inside sim only.
 */
#ifndef JS_SIM_STATE_CENTRES_H
#define JS_SIM_STATE_CENTRES_H

#include "sim/state/availability.h"

enum { JS_MEMBERS_AT_ONCE = 4 };
typedef double js_member_group __attribute__((vector_size(JS_MEMBERS_AT_ONCE * sizeof(double))));

/* What js_machine has of the same name is the same for all members, but for what they have been
 * advised to start. */
typedef struct js_centre {
    js_machine *first; /* the queue is its own */
    uint32_t queued;
    uint32_t urgent;
    uint32_t inbound;
    uint32_t advised; /* members */
    double inbound_work;
    uint32_t count;
    bool keeps_waits;
    const js_candidate *members; /* in order; their times mean nothing */
    uint64_t *idle;              /* a bit for each */
    /* If `keeps_waits`, for each member. They differ in their rounding, and rules break ties by it.
     */
    double *joined_sums;
    double *started_waits;
    /* WINQ's input, and the decision that it was worked out for. */
    double least_free_at;
    size_t looked_at;
} js_centre;

typedef struct js_membership {
    js_centre *centre; /* NULL for a machine that is in none */
    uint32_t index;
    double time; /* these two are of the row that it has been advised to start */
    double joined;
} js_membership;

/* Forms the centres that a policy's run can have, before any job is routed. The state can then no
 * longer be copied. */
bool js_form_centres(js_shop_state *state, js_block *memory, js_error *error);

JS_HOT js_centre *js_centre_of(const js_shop_state *state, uint32_t number) {
    return state->memberships ? state->memberships[number].centre : NULL;
}

JS_HOT js_centre *js_centre_for(const js_shop_state *state, const js_operation *operation) {
    return js_centre_of(state, state->queues.candidates[operation->first_candidate].machine);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares `index` */
#define JS_EACH_IDLE_MEMBER(index, centre)                                                         \
    for (uint32_t word = 0, index = 0; 64 * word < (centre)->count; word++)                        \
        for (uint64_t left = (centre)->idle[word];                                                 \
             left != 0 && (index = 64 * word + (uint32_t)__builtin_ctzll(left), true);             \
             left &= left - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* All but its free_at. */
JS_HOT void js_visit_idle_member(const js_centre *centre, uint32_t index, js_machine *machine) {
    machine->queued = centre->queued;
    machine->urgent = centre->urgent;
    machine->inbound_work = centre->inbound_work;
    if (centre->keeps_waits) {
        machine->joined_sum = centre->joined_sums[index];
        machine->started_wait = centre->started_waits[index];
    }
}

JS_HOT void js_visit_member(const js_shop_state *state, const js_centre *centre, uint32_t index,
                            js_machine *machine) {
    js_visit_idle_member(centre, index, machine);
    if (JS_RARELY(machine->advised != JS_NO_JOB)) {
        machine->queued++;
        machine->urgent += js_urgency(state, machine->advised);
    }
    js_replan(machine);
}

/* For any machine. */
JS_HOT void js_visit(const js_shop_state *state, js_machine *machine) {
    const js_centre *centre = js_centre_of(state, machine->number);
    if (centre) {
        js_visit_member(state, centre, state->memberships[machine->number].index, machine);
    }
}

static inline void js_visit_all(const js_shop_state *state) {
    for (uint32_t number = 0; state->memberships && number < state->machine_count; number++) {
        js_visit(state, js_machine_at(state, number));
    }
}

/* For any machine, once its operation has left it. */
JS_HOT void js_note_idle(const js_shop_state *state, js_machine *machine) {
    js_centre *centre = js_centre_of(state, machine->number);
    if (centre) {
        uint32_t index = state->memberships[machine->number].index;
        centre->idle[index / 64] |= (uint64_t)1 << index % 64;
        machine->queued = centre->queued;
    }
}

/* Has the idle members choose. One that surely can start takes a row or sees it taken, so those
 * after as many as there are rows would find nothing. */
JS_HOT void js_wake_members(js_shop_state *state, const js_centre *centre) {
    uint32_t rows = state->passes_over ? UINT32_MAX : centre->queued;
    JS_EACH_IDLE_MEMBER(index, centre) {
        js_machine *machine = js_machine_at(state, centre->members[index].machine);
        js_mark_pending_if(state, machine, true);
        rows -= js_is_surely_open(machine, state->now) && !(machine->penalty > 0);
        if (rows == 0) {
            return;
        }
    }
}

JS_HOT void js_join_centre(js_shop_state *state, js_centre *centre, uint32_t job,
                           const js_operation *operation, double joined) {
    centre->first->queued = centre->queued++;
    js_queues_enqueue(&state->queues, centre->first, operation,
                      state->queues.candidates[operation->first_candidate].time, joined);
    centre->urgent += js_urgency(state, job);
    for (uint32_t i = 0; centre->keeps_waits && i < centre->count; i += JS_MEMBERS_AT_ONCE) {
        *(js_member_group *)(centre->joined_sums + i) += joined;
    }
    state->jobs[job].queues_joined = centre->count;
    js_wake_members(state, centre);
}

/* A row leaves the totals of all members but its taker, which may be NULL. */
JS_HOT void js_count_wait(const js_shop_state *state, js_centre *centre, const js_membership *taker,
                          double joined) {
    const double now = state->now;
    uint32_t index = taker ? taker->index : 0;
    double own[] = {centre->joined_sums[index], centre->started_waits[index]};
    /* No branch could foresee whether the queue is empty now. Adding 0 turns -0 into 0. */
    double kept = js_keep_if(centre->queued + centre->advised > 0, 1);
    for (uint32_t i = 0; i < centre->count; i += JS_MEMBERS_AT_ONCE) {
        js_member_group *sums = (js_member_group *)(centre->joined_sums + i);
        *sums = (*sums - joined) * kept + 0;
        *(js_member_group *)(centre->started_waits + i) += now - joined;
    }
    for (uint32_t i = 0; JS_RARELY(centre->advised > 0) && centre->queued == 0 && i < centre->count;
         i++) {
        if (js_machine_at(state, centre->members[i].machine)->advised == JS_NO_JOB) {
            centre->joined_sums[i] = 0;
        }
    }
    if (taker) {
        centre->joined_sums[index] = own[0];
        centre->started_waits[index] = own[1];
    }
}

/* For a job that has reached the queue, where its row is `likely` at that place. */
JS_HOT void js_leave_centre(js_shop_state *state, js_centre *centre, uint32_t job,
                            const js_operation *operation, js_membership *taker, uint32_t likely) {
    centre->first->queued = centre->queued--;
    js_waiting *row = js_find_row(centre->first, operation, likely);
    double joined = row->joined;
    if (taker) {
        taker->time = row->time;
        taker->joined = joined;
    }
    js_queues_dequeue(&state->queues, centre->first, row, state->now);
    centre->urgent -= js_urgency(state, job);
    if (centre->keeps_waits) {
        js_count_wait(state, centre, taker, joined);
    }
}

/* For a member that has taken a row, and is about to be told to start it. */
JS_HOT void js_advise_member(js_centre *centre, const js_membership *member, js_machine *machine) {
    centre->idle[member->index / 64] &= ~((uint64_t)1 << member->index % 64);
    centre->advised++;
    machine->queued_work = member->time;
}

/* Puts that on the machine, and returns the set-up time. */
JS_HOT double js_start_member(js_shop_state *state, uint32_t job, js_machine *machine) {
    const js_membership *member = &state->memberships[machine->number];
    js_centre *centre = member->centre;
    centre->advised--;
    machine->queued_work = 0;
    if (centre->keeps_waits) {
        double *sum = &centre->joined_sums[member->index];
        *sum = js_select(centre->queued > 0, *sum - member->joined, 0);
        centre->started_waits[member->index] += state->now - member->joined;
    }
    return js_occupy(state, job, machine, js_state_operation(state, job), member->time, 0);
}

#endif

/* Works out what a sequencing rule reads of a shop with features, just before it decides. For use
 * inside sim only. */
#ifndef JS_SIM_DECISION_QUEUE_INPUTS_H
#define JS_SIM_DECISION_QUEUE_INPUTS_H

#include "base/memory.h"
#include "sim/decision/centre_inputs.h"
#include "sim/decision/constraint_inputs.h"

#define JS_OTHER_QUEUE_INPUTS                                                                      \
    JS_INPUT_RANDOM, JS_INPUT_NEXT_TRANSPORT, JS_INPUT_NEXT_INBOUND, JS_INPUT_FAMILY_WORK,         \
        JS_INPUT_LATER_LOAD, JS_CONSTRAINT_QUEUE_INPUTS
#define JS_QUEUE_INPUTS JS_INPUT_NEXT_FREE_AT, JS_USUAL_QUEUE_INPUTS, JS_OTHER_QUEUE_INPUTS

/* None after a job's last. */
static inline size_t js_next_candidates(const js_shop_state *state, const js_operation *operation,
                                        const js_candidate **candidates) {
    if (operation->operations_left == 1) {
        return 0;
    }
    *candidates = state->queues.candidates + operation[1].first_candidate;
    return operation[1].candidate_count;
}

static inline double js_least_next_transport(const js_shop_state *state, const js_machine *from,
                                             const js_operation *operation) {
    const js_candidate *candidates = NULL;
    size_t count = from->transports ? js_next_candidates(state, operation, &candidates) : 0;
    double least = count > 0 ? INFINITY : 0;
    for (size_t i = 0; i < count; i++) {
        least = js_earlier(from->transports[candidates[i].machine], least);
    }
    return least;
}

/* A long queue names most machines several times over. */
JS_HOT bool js_looks_at_all_machines(const js_shop_state *state, uint32_t count) {
    return 2 * count >= state->machine_count;
}

JS_HOT void js_catch_up_next(js_shop_state *state, const js_waiting *rows, uint32_t count) {
    if (js_looks_at_all_machines(state, count)) {
        js_catch_up_all(state);
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        const js_candidate *candidates = NULL;
        for (size_t k = js_next_candidates(state, rows[i].operation, &candidates); k-- > 0;) {
            js_catch_up(state, js_machine_at(state, candidates[k].machine), state->now);
        }
    }
}

/* WINQ's input, in any shop. */
JS_APART void js_prepare_next(js_shop_state *state, js_waiting *rows, uint32_t count) {
    if (!state->is_never_delayed) {
        js_catch_up_next(state, rows, count);
    }
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->next_free_at = js_least_next_free_at(&state->queues, row->operation);
    }
}

/* The same with work centres. */
JS_APART void js_prepare_next_in_centres(js_shop_state *state, js_waiting *rows, uint32_t count) {
    if (js_looks_at_all_machines(state, count) && !js_may_skip_catching_up(state)) {
        js_catch_up_all(state);
    }
    state->centre_looks++;
    for (js_waiting *row = rows; row < rows + count; row++) {
        js_centre *centre = state->memberships[row->operation->next_machines[0]].centre;
        if (centre) {
            row->next_free_at = js_least_free_at_in(state, centre);
            continue;
        }
        const js_candidate *candidates = NULL;
        for (size_t k = js_next_candidates(state, row->operation, &candidates); k-- > 0;) {
            js_catch_up(state, js_machine_at(state, candidates[k].machine), state->now);
        }
        row->next_free_at = js_least_next_free_at(&state->queues, row->operation);
    }
}

/* The same in a shop whose machines fit a js_machine_sets. The only branches that depend on the
 * queue are the ends of the three loops. */
JS_APART void js_prepare_next_by_sets(js_shop_state *state, js_waiting *rows, uint32_t count) {
    const js_machine_sets *sets = state->instance->machine_sets;
    uint64_t set = 0;
    for (const js_waiting *row = rows; row < rows + count; row++) {
        set |= sets[row->ticket >> 32].next;
    }
    if (JS_RARELY(js_looks_at_all_machines(state, count))) {
        set = UINT64_MAX >> (JS_MOST_IN_MACHINE_SET - state->machine_count);
    }
    double free_at[JS_MOST_IN_MACHINE_SET + 1]; /* infinity for a machine that is down */
    free_at[state->machine_count] = 0;
    js_machine *machines = state->queues.view.machines;
    for (double now = state->now; set != 0; set &= set - 1) {
        size_t number = (size_t)__builtin_ctzll(set);
        free_at[number] = js_catch_up(state, &machines[number], now) + machines[number].penalty;
    }
    bool is_narrow = state->instance->flexibility <= JS_NEXT_MACHINES / 2;
    double greatest = 0;
    for (js_waiting *row = rows; row < rows + count; row++) {
        const uint8_t *m = sets[row->ticket >> 32].first_next;
        double least = js_earlier(js_earlier(free_at[m[0]], free_at[m[1]]),
                                  js_earlier(free_at[m[2]], free_at[m[3]]));
        if (!is_narrow) {
            least = js_earlier(least, js_earlier(js_earlier(free_at[m[4]], free_at[m[5]]),
                                                 js_earlier(free_at[m[6]], free_at[m[7]])));
        }
        row->next_free_at = least;
        greatest = js_later(greatest, least);
    }
    for (js_waiting *row = rows; JS_RARELY(greatest == INFINITY) && row < rows + count; row++) {
        row->next_free_at = js_least_next_free_at(&state->queues, row->operation);
    }
}

JS_APART void js_prepare_usual_rows(js_shop_state *state, const js_machine *machine,
                                    uint32_t count) {
    const js_chooser rule = state->queues.jsr;
    const double now = state->now;
    const double open = JS_READS(rule, JS_OUTLOOK_INPUTS) ? js_open_by_now(machine, now) : 0;
    double times = 0;
    double setups = 0;
    for (js_waiting *row = machine->queue, *end = row + count; row < end; row++) {
        times += row->time;
        if (JS_READS(rule, JS_SETUP_INPUTS)) {
            setups += row->setup = js_setup_time(state, machine, row->operation,
                                                 state->instance->families[row->ticket >> 32]);
        }
        if (JS_READS(rule, JS_INPUT_TIME_OFF)) {
            row->time_off = js_time_off_during(machine, now, row->setup + row->time, -1);
        }
        if (JS_READS(rule, JS_OUTLOOK_INPUTS)) {
            const js_outlook *outlook =
                &state->instance
                     ->outlooks[js_candidate_number(state, row->operation, machine->number)];
            row->open_slack = outlook->latest_start - open;
            row->open_to_due = outlook->due - open;
            row->extra_time = outlook->extra_time;
        }
    }
    js_set_queue_sums(&state->queues.view, count, times);
    state->queues.view.mean_queued_setup = setups / count;
}

static inline double *js_family_work_of(const js_shop_state *state, const js_waiting *row) {
    return &state->family_work[state->instance->families[row->ticket >> 32]];
}

/* Jobs with no family count as one. */
static inline void js_prepare_family_work(js_shop_state *state, js_waiting *rows, uint32_t count) {
    for (const js_waiting *row = rows; row < rows + count; row++) {
        *js_family_work_of(state, row) += row->time;
    }
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->family_work = *js_family_work_of(state, row);
    }
    for (const js_waiting *row = rows; row < rows + count; row++) {
        *js_family_work_of(state, row) = 0;
    }
}

static inline void js_prepare_later_load(js_shop_state *state, js_waiting *rows, uint32_t count) {
    js_visit_all(state);
    js_catch_up_all(state);
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->later_load = 0;
        for (const js_operation *o = row->operation; o->operations_left > 1; o++) {
            row->later_load += js_later(js_least_next_free_at(&state->queues, o) - state->now, 0);
        }
    }
}

JS_APART void js_prepare_other_rows(js_shop_state *state, const js_machine *machine,
                                    uint32_t count) {
    const js_chooser rule = state->queues.jsr;
    js_waiting *rows = machine->queue;
    for (uint32_t i = 0; JS_READS(rule, JS_INPUT_RANDOM) && i < count; i++) {
        rows[i].random = js_random_unit(&state->queues.random);
    }
    for (uint32_t i = 0; JS_READS(rule, JS_INPUT_NEXT_TRANSPORT) && i < count; i++) {
        rows[i].next_transport = js_least_next_transport(state, machine, rows[i].operation);
    }
    if (JS_READS(rule, JS_INPUT_FAMILY_WORK)) {
        js_prepare_family_work(state, rows, count);
    }
    if (JS_READS(rule, JS_INPUT_NEXT_INBOUND)) {
        js_catch_up_successors(state);
        js_prepare_inbound(&state->queues.look_ahead, state->queues.candidates, rows, count,
                           state->now);
    }
    if (JS_READS(rule, JS_INPUT_LATER_LOAD)) {
        js_prepare_later_load(state, rows, count);
    }
    if (JS_RARELY(JS_READS(rule, JS_CONSTRAINT_QUEUE_INPUTS))) {
        js_prepare_constraint_rows(state, machine->number, count);
    }
}

static inline bool js_has_next_sets(const js_instance *instance) {
    return instance->machine_sets && instance->flexibility <= JS_NEXT_MACHINES;
}

JS_HOT void js_prepare_next_rows(js_shop_state *state, const js_machine *machine, uint32_t count) {
    if (state->memberships) {
        js_prepare_next_in_centres(state, machine->queue, count);
    } else if (js_has_next_sets(state->instance)) {
        js_prepare_next_by_sets(state, machine->queue, count);
    } else {
        js_prepare_next(state, machine->queue, count);
    }
}

/* For the first `count` rows of a machine's queue. */
JS_HOT void js_prepare_queue(js_shop_state *state, const js_machine *machine, uint32_t count) {
    const js_chooser rule = state->queues.jsr;
    if (JS_READS(rule, JS_INPUT_NEXT_FREE_AT)) {
        js_prepare_next_rows(state, machine, count);
    }
    if (JS_READS(rule, JS_USUAL_QUEUE_INPUTS)) {
        js_prepare_usual_rows(state, machine, count);
    }
    if (JS_READS(rule, JS_OTHER_QUEUE_INPUTS)) {
        js_prepare_other_rows(state, machine, count);
    }
}

#endif

/* Works out what a rule reads of a shop with features, just before it decides. For use inside sim
 * only. */
#ifndef JS_SIM_RULE_INPUTS_H
#define JS_SIM_RULE_INPUTS_H

#include "base/memory.h"
#include "sim/constraint_inputs.h"
#include "sim/moves.h"

#define JS_QUEUE_INPUTS                                                                            \
    (JS_PREPARED_INPUTS | JS_INPUT_BIT(JS_INPUT_MEAN_QUEUED_SETUP) | JS_STATE_QUEUE_INPUTS)
#define JS_OFFER_INPUTS                                                                            \
    (JS_INPUT_BIT(JS_INPUT_OFFER_SETUP) | JS_INPUT_BIT(JS_INPUT_OFFER_TRANSPORT) |                 \
     JS_INPUT_BIT(JS_INPUT_OFFER_CLOSED) | JS_INPUT_BIT(JS_INPUT_OFFER_IDLE) |                     \
     JS_STATE_OFFER_INPUTS)

static inline bool reads(js_chooser rule, js_input input) {
    return rule.inputs & JS_INPUT_BIT(input);
}

/* None after a job's last. */
static inline size_t next_candidates(const js_shop_state *state, const js_operation *operation,
                                     const js_candidate **candidates) {
    if (operation->operations_left == 1) {
        return 0;
    }
    *candidates = state->queues.candidates + operation[1].first_candidate;
    return operation[1].candidate_count;
}

static inline double least_next_transport(const js_shop_state *state, uint32_t from,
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

static inline void catch_up_all(js_shop_state *state) {
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_catch_up(state, number, state->now);
    }
}

/* A long queue names most machines several times over. */
static inline void catch_up_next_machines(js_shop_state *state, const js_waiting *rows,
                                          uint32_t count) {
    if (2 * count >= state->machine_count) {
        catch_up_all(state);
        return;
    }
    for (const js_waiting *row = rows; row < rows + count; row++) {
        const js_candidate *candidates = NULL;
        for (size_t k = next_candidates(state, row->operation, &candidates); k-- > 0;) {
            js_catch_up(state, candidates[k].machine, state->now);
        }
    }
}

/* The same, and WINQ's input, in a shop whose machines fit a js_next_machines. The only branches
 * that depend on the queue are the ends of the three loops. */
static inline void prepare_next_by_sets(js_shop_state *state, js_waiting *rows, uint32_t count) {
    const js_next_machines *next = state->instance->next_machines;
    uint64_t set = UINT64_MAX >> (JS_MOST_IN_MACHINE_SET - state->machine_count);
    if (2 * count < state->machine_count) {
        set = 0;
        for (uint32_t i = 0; i < count; i++) {
            set |= next[rows[i].ticket >> 32].set;
        }
    }
    double free_at[JS_MOST_IN_MACHINE_SET + 1]; /* infinity for a machine that is down */
    free_at[state->machine_count] = 0;
    for (double now = state->now; set != 0; set &= set - 1) {
        uint32_t number = (uint32_t)__builtin_ctzll(set);
        free_at[number] = js_catch_up(state, number, now) + state->machine_states[number].penalty;
    }
    bool is_narrow = state->instance->flexibility <= JS_NEXT_MACHINES / 2;
    for (js_waiting *row = rows; row < rows + count; row++) {
        const uint8_t *m = next[row->ticket >> 32].first;
        double least = js_earlier(js_earlier(free_at[m[0]], free_at[m[1]]),
                                  js_earlier(free_at[m[2]], free_at[m[3]]));
        if (!is_narrow) {
            least = js_earlier(least, js_earlier(js_earlier(free_at[m[4]], free_at[m[5]]),
                                                 js_earlier(free_at[m[6]], free_at[m[7]])));
        }
        row->next_free_at = JS_RARELY(least == INFINITY)
                                ? js_least_next_free_at(&state->queues, row->operation)
                                : least;
    }
}

static inline void prepare_next(js_shop_state *state, js_waiting *rows, uint32_t count) {
    if (state->instance->next_machines && state->instance->flexibility <= JS_NEXT_MACHINES) {
        prepare_next_by_sets(state, rows, count);
        return;
    }
    catch_up_next_machines(state, rows, count);
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->next_free_at = js_least_next_free_at(&state->queues, row->operation);
    }
}

static inline size_t candidate_of_row(const js_shop_state *state, const js_waiting *row,
                                      uint32_t number) {
    return (size_t)(js_state_candidate(state, row->operation, number) - state->queues.candidates);
}

static inline void prepare_setups(js_shop_state *state, uint32_t number, js_waiting *rows,
                                  uint32_t count) {
    const js_machine_state own = state->machine_states[number];
    double total = 0;
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->setup = js_setup_time(&own, state->instance->families[row->ticket >> 32],
                                   state->instance->has_own_setups
                                       ? js_own_setup(state, candidate_of_row(state, row, number))
                                       : 0);
        total += row->setup;
    }
    state->queues.view.mean_queued_setup = total / count;
}

static inline double open_by_now(const js_shop_state *state, const js_machine_state *own) {
    return own->cursor ? js_cursor_open_time(js_cursor_of(own, state->now), state->now)
                       : state->now;
}

/* The time off until a machine that has caught up has done so much work. `side` is as for
 * js_cursor_after_work. */
static inline double time_off_during(const js_shop_state *state, const js_machine_state *own,
                                     double work, double side) {
    double now = state->now;
    double end = now + work;
    if (!own->cursor || end < own->open_until - js_time_tolerance(end)) {
        return 0;
    }
    double off = js_cursor_after_work(js_cursor_of(own, now), now, work, side) - end;
    return off > js_time_tolerance(end) ? off : 0;
}

static inline void prepare_outlooks(js_shop_state *state, uint32_t number, js_waiting *rows,
                                    uint32_t count) {
    double open = open_by_now(state, &state->machine_states[number]);
    for (js_waiting *row = rows; row < rows + count; row++) {
        const js_outlook *outlook =
            &state->instance->outlooks[candidate_of_row(state, row, number)];
        row->open_slack = outlook->latest_start - open;
        row->open_to_due = outlook->due - open;
        row->extra_time = outlook->extra_time;
    }
}

static inline double *family_work_of(const js_shop_state *state, const js_waiting *row) {
    return &state->family_work[state->instance->families[row->ticket >> 32]];
}

/* Jobs with no family count as one. */
static inline void prepare_family_work(js_shop_state *state, js_waiting *rows, uint32_t count) {
    for (const js_waiting *row = rows; row < rows + count; row++) {
        *family_work_of(state, row) += row->time;
    }
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->family_work = *family_work_of(state, row);
    }
    for (const js_waiting *row = rows; row < rows + count; row++) {
        *family_work_of(state, row) = 0;
    }
}

static inline void prepare_later_load(js_shop_state *state, js_waiting *rows, uint32_t count) {
    catch_up_all(state);
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->later_load = 0;
        for (const js_operation *o = row->operation; o->operations_left > 1; o++) {
            row->later_load += js_later(js_least_next_free_at(&state->queues, o) - state->now, 0);
        }
    }
}

/* For the first `count` rows of a machine's queue. */
static inline void js_state_prepare_queue(js_shop_state *state, uint32_t number, uint32_t count) {
    js_chooser rule = state->queues.jsr;
    js_waiting *rows = state->queues.view.machines[number].queue;
    if (reads(rule, JS_INPUT_NEXT_FREE_AT)) {
        prepare_next(state, rows, count);
    }
    for (uint32_t i = 0; reads(rule, JS_INPUT_RANDOM) && i < count; i++) {
        rows[i].random = js_random_unit(&state->queues.random);
    }
    if (rule.inputs & JS_QUEUE_SUM_INPUTS) {
        double total = 0;
        for (uint32_t i = 0; i < count; i++) {
            total += rows[i].time;
        }
        js_set_queue_sums(&state->queues.view, count, total);
    }
    if (reads(rule, JS_INPUT_SETUP) || reads(rule, JS_INPUT_MEAN_QUEUED_SETUP) ||
        reads(rule, JS_INPUT_TIME_OFF)) {
        prepare_setups(state, number, rows, count);
    }
    for (uint32_t i = 0; reads(rule, JS_INPUT_NEXT_TRANSPORT) && i < count; i++) {
        rows[i].next_transport = least_next_transport(state, number, rows[i].operation);
    }
    if (rule.inputs & JS_OUTLOOK_INPUTS) {
        prepare_outlooks(state, number, rows, count);
    }
    for (uint32_t i = 0; reads(rule, JS_INPUT_TIME_OFF) && i < count; i++) {
        rows[i].time_off = time_off_during(state, &state->machine_states[number],
                                           rows[i].setup + rows[i].time, -1);
    }
    if (reads(rule, JS_INPUT_FAMILY_WORK)) {
        prepare_family_work(state, rows, count);
    }
    if (reads(rule, JS_INPUT_NEXT_INBOUND)) {
        catch_up_all(state);
        js_queues_prepare_inbound(&state->queues, rows, count, state->now);
    }
    if (reads(rule, JS_INPUT_LATER_LOAD)) {
        prepare_later_load(state, rows, count);
    }
    if (JS_RARELY(rule.inputs & JS_CONSTRAINT_QUEUE_INPUTS)) {
        js_prepare_constraint_rows(state, number, count);
    }
}

static inline bool queue_holds(const js_shop_state *state, uint32_t number, uint32_t family) {
    if (state->queued_families) {
        return state->queued_families[number * state->family_count + family] > 0;
    }
    const js_machine *machine = &state->queues.view.machines[number];
    for (uint32_t i = 0; i < machine->queued; i++) {
        if (state->instance->families[machine->queue[i].ticket >> 32] == family) {
            return true;
        }
    }
    return false;
}

static inline double time_off_until_free(const js_shop_state *state, uint32_t number) {
    const js_machine_state *own = &state->machine_states[number];
    double now = state->now;
    double free_at = js_later(state->queues.view.free_at[number], now);
    if (!own->cursor || free_at < own->open_until - js_time_tolerance(free_at)) {
        return 0;
    }
    return js_later(js_cursor_after_work(js_cursor_of(own, now), now, free_at - now, 1) - free_at,
                    0);
}

/* What is left of the operation in process, or all of one that it has been told to start. */
static inline double work_in_hand(const js_shop_state *state, uint32_t number) {
    const js_machine_state *own = &state->machine_states[number];
    if (own->advised == JS_NO_JOB || !state->pulls) {
        return state->queues.view.machines[number].busy_until - state->now;
    }
    size_t candidate = js_state_operation(state, own->advised)->first_candidate +
                       (size_t)state->jobs[own->advised].candidate;
    return state->queues.candidates[candidate].time +
           js_setup_time(own, js_family_of(state, js_state_operation(state, own->advised)),
                         js_own_setup(state, candidate));
}

static inline void prepare_offer_times(js_shop_state *state, size_t candidate, js_offer *offer) {
    js_candidate c = state->queues.candidates[candidate];
    const js_machine_state *own = &state->machine_states[c.machine];
    double in_hand = work_in_hand(state, c.machine);
    double off_before = time_off_during(state, own, in_hand, 1);
    offer->free_in = in_hand + off_before;
    if (reads(state->queues.mar, JS_INPUT_OFFER_TIME_OFF)) {
        double before = state->pulls
                            ? in_hand
                            : js_later(state->queues.view.free_at[c.machine] - state->now, 0);
        off_before = state->pulls ? off_before : time_off_during(state, own, before, 1);
        offer->time_off = js_later(
            time_off_during(state, own, before + offer->setup + c.time, -1) - off_before, 0);
    }
    if (reads(state->queues.mar, JS_INPUT_OFFER_OPEN_SLACK)) {
        offer->open_slack =
            state->instance->outlooks[candidate].latest_start - open_by_now(state, own);
    }
}

/* For a candidate of a job's present operation, which must have caught up. */
JS_HOT void js_state_prepare_offer(js_shop_state *state, uint32_t job,
                                   const js_operation *operation, size_t candidate) {
    js_chooser rule = state->queues.mar;
    uint32_t number = state->queues.candidates[candidate].machine;
    js_offer *offer = &state->queues.view.offers[number];
    offer->transport = js_shop_transport(state->shop, state->jobs[job].place, number);
    if (reads(rule, JS_INPUT_OFFER_SETUP) || reads(rule, JS_INPUT_OFFER_TIME_OFF)) {
        uint32_t family = js_family_of(state, operation);
        double setup =
            js_setup_time(&state->machine_states[number], family, js_own_setup(state, candidate));
        offer->setup = js_keep_if(
            state->pulls || family == JS_NO_FAMILY || !queue_holds(state, number, family), setup);
    }
    if (reads(rule, JS_INPUT_OFFER_CLOSED)) {
        offer->closed = time_off_until_free(state, number);
    }
    if (reads(rule, JS_INPUT_OFFER_IDLE)) {
        const js_machine *machine = &state->queues.view.machines[number];
        offer->idle = js_keep_if(!machine->running, state->now - machine->since);
    }
    if (rule.inputs & JS_STATE_OFFER_INPUTS) {
        prepare_offer_times(state, candidate, offer);
        if (JS_RARELY(rule.inputs & JS_CONSTRAINT_OFFER_INPUTS)) {
            js_prepare_constraint_offer(state, job, number);
        }
    }
}

#endif

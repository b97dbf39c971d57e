#include "sim/decision/column_inputs.h"

#include "sim/decision/queue_inputs.h"

/* Just the same machines catch up as for rows, since their rounding depends on when they do. */
static void prepare_next(js_shop_state *state, const js_machine *machine, js_column_decision *d) {
    const js_columns *columns = d->columns;
    const double *free_at = state->queues.view.free_at;
    if (!JS_READS(state->queues.jsr, JS_INPUT_NEXT_FREE_AT)) {
        js_prepare_next_column(d, free_at); /* the rule may look ahead by itself */
        return;
    }
    if (columns->next_machines == 0 || !js_looks_at_all_machines(state, d->count)) {
        js_prepare_next_rows(state, machine, d->count);
        return;
    }
    js_visit_all(state);
    if (!state->is_never_delayed || js_has_next_sets(state->instance)) {
        js_catch_up_all(state);
    }
    for (uint32_t number = 0; number < state->machine_count; number++) {
        columns->free_at[number] = state->down[number] ? -free_at[number] : free_at[number];
    }
    columns->free_at[state->machine_count] = 0;
    js_prepare_next_column(d, columns->free_at);
}

static void subtract(js_column_decision *d, js_input input, js_row_fact fact, double amount) {
    double *restrict column = js_column_to_prepare(d, input);
    const double *restrict values = js_fact_column(d, fact);
    for (size_t i = 0; column && i < d->count; i++) {
        column[i] = values[i] - amount;
    }
}

/* The sums are added up in the order of the rows. */
static void prepare_usual(js_shop_state *state, const js_machine *machine, js_column_decision *d) {
    const js_chooser rule = state->queues.jsr;
    const js_machine own = *machine; /* which no store to a column can change */
    const double *times = js_fact_column(d, JS_FACT_TIME);
    const double *families = js_fact_column(d, JS_FACT_FAMILY);
    double *setups = js_column_to_prepare(d, JS_INPUT_SETUP);
    double *times_off = js_column_to_prepare(d, JS_INPUT_TIME_OFF);
    double total_time = 0;
    double total_setup = 0;
    for (size_t i = 0; i < d->count && JS_READS(rule, JS_SETUP_INPUTS); i++) {
        double setup = js_tabled_setup(&own, (uint32_t)js_double_bits(families[i]));
        total_time += times[i];
        total_setup += setup;
        if (setups) {
            setups[i] = setup;
        }
        if (times_off) {
            times_off[i] = js_time_off_during(&own, state->now, setup + times[i], -1);
        }
    }
    for (size_t i = 0;
         i < d->count && JS_READS(rule, JS_QUEUE_SUM_INPUTS) && !JS_READS(rule, JS_SETUP_INPUTS);
         i++) {
        total_time += times[i];
    }
    js_set_queue_sums(&state->queues.view, d->count, total_time);
    state->queues.view.mean_queued_setup = total_setup / d->count;
    if (JS_READS(rule, JS_OUTLOOK_INPUTS)) {
        double open = js_open_by_now(machine, state->now);
        subtract(d, JS_INPUT_OPEN_SLACK, JS_FACT_LATEST_START, open);
        subtract(d, JS_INPUT_OPEN_TO_DUE, JS_FACT_DUE, open);
        subtract(d, JS_INPUT_EXTRA_TIME, JS_FACT_EXTRA_TIME, 0);
    }
}

/* A centre's columns have the outlooks of its first member. */
static bool facts_suffice(const js_shop_state *state, const js_machine *machine,
                          const js_column_decision *d) {
    const js_chooser rule = state->queues.jsr;
    return !(JS_READS(rule, JS_SETUP_INPUTS) && state->instance->has_own_setups) &&
           !(JS_READS(rule, JS_OUTLOOK_INPUTS) &&
             js_machine_at(state, d->queue->owner)->cursor != machine->cursor);
}

uint32_t js_choose_in_columns(js_shop_state *state, const js_machine *machine, uint32_t count) {
    js_queues *queues = &state->queues;
    js_column_decision d =
        js_begin_column_decision(&queues->columns, machine, machine->number, count);
    prepare_next(state, machine, &d);
    if (JS_READS(queues->jsr, JS_USUAL_QUEUE_INPUTS) && facts_suffice(state, machine, &d)) {
        prepare_usual(state, machine, &d);
    } else if (JS_READS(queues->jsr, JS_USUAL_QUEUE_INPUTS)) {
        js_prepare_usual_rows(state, machine, count);
    }
    if (JS_READS(queues->jsr, JS_OTHER_QUEUE_INPUTS)) {
        js_prepare_other_rows(state, machine, count);
    }
    js_queues_note_length(queues, count);
    return js_end_column_decision(&d, &queues->view, state->now);
}

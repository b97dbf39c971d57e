#include "sim/state/queues.h"

#include <math.h>

/* Machines that are down count only if all are. */
double js_least_next_free_at(const js_queues *queues, const js_operation *operation) {
    if (operation->operations_left == 1) {
        return 0;
    }
    const js_operation *next = operation + 1;
    const js_candidate *candidates = queues->candidates + next->first_candidate;
    double least = INFINITY;
    double least_down = INFINITY;
    for (size_t i = 0; i < next->candidate_count; i++) {
        double free_at = queues->view.free_at[candidates[i].machine];
        if (JS_RARELY(queues->down && queues->down[candidates[i].machine])) {
            least_down = fmin(free_at, least_down);
        } else {
            least = free_at < least ? free_at : least;
        }
    }
    return least < INFINITY ? least : least_down;
}

JS_HOT void prepare_queue(js_queues *queues, js_waiting *rows, uint32_t count, double now,
                          bool with_next) {
    const js_chooser rule = queues->jsr;
    if (JS_READS(rule, JS_QUEUE_SUM_INPUTS)) {
        double total_time = 0;
        for (const js_waiting *row = rows; row < rows + count; row++) {
            total_time += row->time;
        }
        js_set_queue_sums(&queues->view, count, total_time);
    }
    if (JS_READS(rule, JS_INPUT_NEXT_INBOUND)) {
        js_prepare_inbound(&queues->look_ahead, queues->candidates, rows, count, now);
    }
    with_next = with_next && JS_READS(rule, JS_INPUT_NEXT_FREE_AT);
    if (!with_next && !JS_READS(rule, JS_INPUT_RANDOM, JS_INPUT_SETUP, JS_INPUT_NEXT_TRANSPORT)) {
        return;
    }
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->setup = row->next_transport = 0;
        if (JS_READS(rule, JS_INPUT_RANDOM)) {
            row->random = js_random_unit(&queues->random);
        }
        if (with_next) {
            row->next_free_at = js_least_next_free_at(queues, row->operation);
        }
    }
}

void js_queues_prepare_queue(js_queues *queues, js_waiting *rows, uint32_t count, double now) {
    prepare_queue(queues, rows, count, now, true);
}

uint32_t js_queues_choose_in_columns(js_queues *queues, size_t machine_number, double now) {
    const js_machine *machine = &queues->view.machines[machine_number];
    bool lists_next = queues->columns.next_machines > 0;
    prepare_queue(queues, machine->queue, machine->queued, now, !lists_next);
    js_queues_note_length(queues, machine->queued);
    js_column_decision d =
        js_begin_column_decision(&queues->columns, machine, machine_number, machine->queued);
    js_prepare_next_column(&d, queues->view.free_at);
    return js_end_column_decision(&d, &queues->view, now);
}

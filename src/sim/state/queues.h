/* The machines' queues, and the steps that change them: route, queue, choose, start. They know
 * nothing of the order of events, and are inline because they are the simulator's inner loop. */
#ifndef JS_SIM_STATE_QUEUES_H
#define JS_SIM_STATE_QUEUES_H

#include "base/hot.h"
#include "base/random.h"
#include "problem/instance/instance.h"
#include "rule/input.h"
#include "sim/state/columns.h"
#include "sim/state/look_ahead.h"

/* Lists for JS_READS, of inputs that cost something to keep up, and are kept only for a rule that
 * reads them. */
#define JS_HISTORY_INPUTS                                                                          \
    JS_INPUT_STARTED, JS_INPUT_STARTED_WORK, JS_INPUT_STARTED_WAIT, JS_INPUT_JOINED_SUM
#define JS_QUEUE_SUM_INPUTS JS_INPUT_MEAN_QUEUED_TIME, JS_INPUT_QUEUE_LENGTH, JS_INPUT_QUEUE_WORK
#define JS_PREPARED_INPUTS                                                                         \
    JS_INPUT_RANDOM, JS_INPUT_NEXT_FREE_AT, JS_INPUT_SETUP, JS_INPUT_NEXT_TRANSPORT,               \
        JS_QUEUE_SUM_INPUTS, JS_INPUT_NEXT_INBOUND
#define JS_ROUTED_INPUTS                                                                           \
    JS_INPUT_ROUTED_DUE, JS_INPUT_ROUTED_WEIGHT, JS_INPUT_ROUTED_LATER_WORK,                       \
        JS_INPUT_ROUTED_RELEASE, JS_INPUT_ROUTED_NEXT_TIME, JS_INPUT_ROUTED_LATER_OPERATIONS

#define JS_SETUP_INPUTS JS_INPUT_SETUP, JS_INPUT_MEAN_QUEUED_SETUP, JS_INPUT_TIME_OFF

/* Inputs that only a shop state works out. */
#define JS_OUTLOOK_INPUTS JS_INPUT_OPEN_SLACK, JS_INPUT_OPEN_TO_DUE, JS_INPUT_EXTRA_TIME
#define JS_CONSTRAINT_QUEUE_INPUTS                                                                 \
    JS_INPUT_BATCH_FILL, JS_INPUT_WAIT_AFTER, JS_INPUT_RESOURCE_SHARE, JS_INPUT_OPEN_PARTS,        \
        JS_INPUT_SIBLING_WORK
#define JS_CONSTRAINT_OFFER_INPUTS JS_INPUT_OFFER_BATCH_FILL, JS_INPUT_OFFER_LACKS
#define JS_STATE_QUEUE_INPUTS                                                                      \
    JS_OUTLOOK_INPUTS, JS_CONSTRAINT_QUEUE_INPUTS, JS_INPUT_TIME_OFF, JS_INPUT_FAMILY_WORK,        \
        JS_INPUT_LATER_LOAD
#define JS_STATE_OFFER_INPUTS                                                                      \
    JS_INPUT_OFFER_FREE_IN, JS_INPUT_OFFER_TIME_OFF, JS_INPUT_OFFER_OPEN_SLACK,                    \
        JS_CONSTRAINT_OFFER_INPUTS

/* Those that the rules for real shops mostly read, which share one loop. */
#define JS_USUAL_QUEUE_INPUTS JS_SETUP_INPUTS, JS_QUEUE_SUM_INPUTS, JS_OUTLOOK_INPUTS

typedef struct {
    js_shop_view view;
    const js_operation *operations;
    const js_candidate *candidates;
    js_chooser jsr;
    js_chooser mar;
    js_random random; /* for RND */
    bool keeps_history;
    js_look_ahead look_ahead;
    js_columns columns;
    size_t rows;      /* that the sequencing rule has been shown, other than as columns */
    uint32_t longest; /* the most that it has been shown at one time */
    const bool *down; /* NULL, or for each machine whether it is out of service */
} js_queues;

/* The least free_at among the machines of the operation after this one; 0 after a job's last. */
double js_least_next_free_at(const js_queues *queues, const js_operation *operation);

/* Fills in the JS_PREPARED_INPUTS that the sequencing rule reads, as in the paper's shop. */
void js_queues_prepare_queue(js_queues *queues, js_waiting *rows, uint32_t count, double now);

/* The place of the best row in a long queue, as in the paper's shop. */
uint32_t js_queues_choose_in_columns(js_queues *queues, size_t machine_number, double now);

/* Sets the JS_QUEUE_SUM_INPUTS. */
JS_HOT void js_set_queue_sums(js_shop_view *view, uint32_t length, double work) {
    view->mean_queued_time = work / length;
    view->queue_length = length;
    view->queue_work = work;
}

static inline bool js_reads_outlooks(const js_queues *queues) {
    return JS_READS(queues->jsr, JS_OUTLOOK_INPUTS) ||
           JS_READS(queues->mar, JS_INPUT_OFFER_OPEN_SLACK);
}

JS_HOT void js_queues_note_length(js_queues *queues, uint32_t length) {
    queues->longest = length > queues->longest ? length : queues->longest;
}

/* The place of the best among two or more rows, whose inputs are prepared. */
JS_HOT uint32_t js_queues_sequence(js_queues *queues, const js_waiting *rows, uint32_t count,
                                   double now) {
    queues->rows += count;
    js_queues_note_length(queues, count);
    return queues->jsr.choose(rows, count, now, &queues->view, queues->jsr.context);
}

JS_HOT js_candidate js_queues_assign(js_queues *queues, js_candidate chosen, double now) {
    double *free_at = &queues->view.free_at[chosen.machine];
    *free_at = (*free_at > now ? *free_at : now) + chosen.time;
    return chosen;
}

/* The place of the best among two or more of an operation's candidates. */
JS_HOT uint32_t js_queues_choose_candidate(js_queues *queues, const js_operation *operation,
                                           const js_candidate *candidates, uint32_t count,
                                           double now) {
    if (JS_RARELY(JS_READS(queues->mar, JS_ROUTED_INPUTS, JS_INPUT_OFFER_DELAY))) {
        if (JS_READS(queues->mar, JS_INPUT_OFFER_DELAY)) {
            js_prepare_delays(&queues->look_ahead, candidates, count, now);
        }
        queues->view.routed_due = operation->due;
        queues->view.routed_weight = operation->weight;
        queues->view.routed_later_work = operation->later_work;
        queues->view.routed_release = operation->release;
        queues->view.routed_next_time = operation->next_time;
        queues->view.routed_later_operations = operation->operations_left - 1;
        queues->view.routed_operation = (uint32_t)(operation - queues->operations);
    }
    return queues->mar.choose(candidates, count, now, &queues->view, queues->mar.context);
}

/* Chooses a machine, and adds the operation to that machine's work. */
JS_HOT js_candidate js_queues_route(js_queues *queues, const js_operation *operation, double now) {
    const js_candidate *chosen = queues->candidates + operation->first_candidate;
    if (operation->candidate_count > 1) {
        chosen +=
            js_queues_choose_candidate(queues, operation, chosen, operation->candidate_count, now);
    }
    return js_queues_assign(queues, *chosen, now);
}

/* The same for the operation after `finished`. If that has one candidate, `finished` already says
 * which, and for how long, which saves two loads that would wait for each other. */
JS_HOT js_candidate js_queues_route_next(js_queues *queues, const js_operation *finished,
                                         double now) {
    if (finished->next_machines[0] == finished->next_machines[1]) {
        return js_queues_assign(
            queues, (js_candidate){finished->next_time, finished->next_machines[0]}, now);
    }
    return js_queues_route(queues, finished + 1, now);
}

/* Without its place. */
JS_HOT uint64_t js_ticket_of(const js_queues *queues, const js_operation *operation) {
    return (uint64_t)(operation - queues->operations) << 32;
}

JS_HOT void js_queues_add_row(js_queues *queues, js_machine *machine, const js_operation *operation,
                              uint64_t ticket, double time, double now) {
    uint32_t place = machine->queued++;
    js_waiting *row = &machine->queue[place];
    row->time = time;
    row->joined = now;
    row->operation = operation;
    row->ticket = ticket | place;
    if (queues->keeps_history) {
        machine->joined_sum += now;
    }
}

JS_HOT void js_queues_enqueue(js_queues *queues, js_machine *machine, const js_operation *operation,
                              double time, double now) {
    js_queues_add_row(queues, machine, operation, js_ticket_of(queues, operation), time, now);
}

/* Starts an operation that is in no queue, and returns its end. */
JS_HOT double js_queues_start(js_queues *queues, js_machine *machine, const js_operation *operation,
                              double time, double now) {
    machine->running = operation;
    machine->busy_until = now + time;
    machine->since = now;
    if (queues->keeps_history) {
        machine->started++;
        machine->started_work += time;
    }
    return now + time;
}

/* For a machine whose queue is about to empty: clears any rounding error from its totals. */
JS_HOT void js_queues_clear_rounding(js_queues *queues, size_t machine_number, double now) {
    js_machine *machine = &queues->view.machines[machine_number];
    queues->view.free_at[machine_number] = now + machine->queue->time;
    machine->joined_sum = machine->queue->joined;
}

/* The best row of an idle machine whose queue is not empty. */
JS_HOT js_waiting *js_queues_choose_row(js_queues *queues, size_t machine_number, double now) {
    js_machine *machine = &queues->view.machines[machine_number];
    js_waiting *row = machine->queue;
    if (machine->queued == 1) {
        js_queues_clear_rounding(queues, machine_number, now);
        return row;
    }
    if (JS_RARELY(machine->queued >= queues->columns.long_queue)) {
        return row + js_queues_choose_in_columns(queues, machine_number, now);
    }
    if (JS_RARELY(JS_READS(queues->jsr, JS_PREPARED_INPUTS))) {
        js_queues_prepare_queue(queues, row, machine->queued, now);
    }
    return row + js_queues_sequence(queues, row, machine->queued, now);
}

/* The row keeps its place. */
JS_HOT void js_copy_row(js_waiting *row, const js_waiting *from) {
    row->time = from->time;
    row->joined = from->joined;
    row->operation = from->operation;
    row->ticket = (from->ticket & ~(uint64_t)UINT32_MAX) | (uint32_t)row->ticket;
}

/* The queue's last row takes its place. */
JS_HOT void js_queues_dequeue(js_queues *queues, js_machine *machine, js_waiting *row, double now) {
    if (queues->keeps_history) {
        machine->joined_sum -= row->joined;
        machine->started_wait += now - row->joined;
    }
    js_copy_row(row, &machine->queue[--machine->queued]);
    if (JS_RARELY(queues->columns.filled_queues > 0)) {
        js_columns_remove(&queues->columns, (size_t)(machine - queues->view.machines), machine,
                          (uint32_t)row->ticket);
    }
}

JS_HOT void js_queues_swap(js_queues *queues, const js_machine *machine, uint32_t a, uint32_t b) {
    js_waiting *queue = machine->queue;
    js_waiting row; /* only as much of it as is copied */
    row.ticket = 0;
    js_copy_row(&row, &queue[a]);
    js_copy_row(&queue[a], &queue[b]);
    js_copy_row(&queue[b], &row);
    if (JS_RARELY(queues->columns.filled_queues > 0) && a != b) {
        js_columns_swap(&queues->columns, (size_t)(machine - queues->view.machines), machine, a, b);
    }
}

/* In the event order pick-first, a machine's pick is in no queue and no total while the job that
 * has just left the machine is routed. */
typedef struct {
    const js_operation *operation;
    double time;
    double wait;
} js_hidden_pick;

/* Take the row out of the queue next. */
JS_HOT js_hidden_pick js_queues_hide_pick(js_queues *queues, size_t machine_number,
                                          const js_waiting *row, double now) {
    js_machine *machine = &queues->view.machines[machine_number];
    double *free_at = &queues->view.free_at[machine_number];
    *free_at = machine->queued > 1 ? *free_at - row->time : now;
    js_hidden_pick pick = {row->operation, row->time,
                           queues->keeps_history ? now - row->joined : 0};
    machine->started_wait -= pick.wait;
    return pick;
}

/* Start it next. */
JS_HOT void js_queues_show_pick(js_queues *queues, size_t machine_number, js_hidden_pick pick) {
    queues->view.free_at[machine_number] += pick.time;
    queues->view.machines[machine_number].started_wait += pick.wait;
}

/* Starts the best operation of a machine whose queue is not empty, and returns its end. */
JS_HOT double js_queues_start_best(js_queues *queues, size_t machine_number, double now) {
    js_machine *machine = &queues->view.machines[machine_number];
    js_waiting *row = js_queues_choose_row(queues, machine_number, now);
    double end = js_queues_start(queues, machine, row->operation, row->time, now);
    js_queues_dequeue(queues, machine, row, now);
    return end;
}

#endif

/* The state of a shop, and the steps that change it: route, queue, choose, start. They know
 * nothing of the order of events, and are inline because they are the simulator's inner loop. */
#ifndef JS_SIM_QUEUES_H
#define JS_SIM_QUEUES_H

#include "base/random.h"
#include "problem/instance/instance.h"
#include "rule/input.h"

#define JS_HOT static inline __attribute__((always_inline))
#define JS_RARELY(condition) __builtin_expect(!!(condition), 0)

/* Inputs that cost something to keep up, and are kept only for a rule that reads them. */
#define JS_HISTORY_INPUTS                                                                          \
    (JS_INPUT_BIT(JS_INPUT_STARTED) | JS_INPUT_BIT(JS_INPUT_STARTED_WORK) |                        \
     JS_INPUT_BIT(JS_INPUT_STARTED_WAIT) | JS_INPUT_BIT(JS_INPUT_JOINED_SUM))
#define JS_PREPARED_INPUTS                                                                         \
    (JS_INPUT_BIT(JS_INPUT_RANDOM) | JS_INPUT_BIT(JS_INPUT_MEAN_QUEUED_TIME) |                     \
     JS_INPUT_BIT(JS_INPUT_NEXT_FREE_AT) | JS_INPUT_BIT(JS_INPUT_SETUP) |                          \
     JS_INPUT_BIT(JS_INPUT_NEXT_TRANSPORT))
#define JS_ROUTED_INPUTS                                                                           \
    (JS_INPUT_BIT(JS_INPUT_ROUTED_DUE) | JS_INPUT_BIT(JS_INPUT_ROUTED_WEIGHT) |                    \
     JS_INPUT_BIT(JS_INPUT_ROUTED_LATER_WORK))

typedef struct {
    js_shop_view view;
    const js_operation *operations;
    const js_candidate *candidates;
    js_chooser jsr;
    js_chooser mar;
    js_random random; /* for RND */
    bool keeps_history;
    const bool *down; /* NULL, or for each machine whether it is out of service */
} js_shop;

/* Fills in the JS_PREPARED_INPUTS that the sequencing rule reads, as in the paper's shop. */
void js_shop_prepare_queue(js_shop *shop, js_waiting *rows, uint32_t count);

JS_HOT js_candidate js_shop_assign(js_shop *shop, js_candidate chosen, double now) {
    double *free_at = &shop->view.free_at[chosen.machine];
    *free_at = (*free_at > now ? *free_at : now) + chosen.time;
    return chosen;
}

/* Chooses among an operation's candidates, and adds the operation to that machine's work. */
JS_HOT js_candidate js_shop_route_among(js_shop *shop, const js_operation *operation,
                                        const js_candidate *candidates, uint32_t count,
                                        double now) {
    const js_candidate *chosen = candidates;
    if (count > 1) {
        if (JS_RARELY(shop->mar.inputs & JS_ROUTED_INPUTS)) {
            shop->view.routed_due = operation->due;
            shop->view.routed_weight = operation->weight;
            shop->view.routed_later_work = operation->later_work;
        }
        chosen += shop->mar.choose(candidates, count, now, &shop->view, shop->mar.context);
    }
    return js_shop_assign(shop, *chosen, now);
}

JS_HOT js_candidate js_shop_route(js_shop *shop, const js_operation *operation, double now) {
    return js_shop_route_among(shop, operation, shop->candidates + operation->first_candidate,
                               operation->candidate_count, now);
}

/* The same for the operation after `finished`. If that has one candidate, `finished` already says
 * which, and for how long, which saves two loads that would wait for each other. */
JS_HOT js_candidate js_shop_route_next(js_shop *shop, const js_operation *finished, double now) {
    if (finished->next_machines[0] == finished->next_machines[1]) {
        return js_shop_assign(shop, (js_candidate){finished->next_time, finished->next_machines[0]},
                              now);
    }
    return js_shop_route(shop, finished + 1, now);
}

JS_HOT void js_shop_enqueue(js_shop *shop, js_machine *machine, const js_operation *operation,
                            double time, double now) {
    uint32_t place = machine->queued++;
    js_waiting *row = &machine->queue[place];
    row->time = time;
    row->joined = now;
    row->operation = operation;
    row->ticket = (uint64_t)(operation - shop->operations) << 32 | place;
    if (shop->keeps_history) {
        machine->joined_sum += now;
    }
}

/* Starts an operation that is in no queue, and returns its end. */
JS_HOT double js_shop_start(js_shop *shop, js_machine *machine, const js_operation *operation,
                            double time, double now) {
    machine->running = operation;
    machine->busy_until = now + time;
    if (shop->keeps_history) {
        machine->started++;
        machine->started_work += time;
    }
    return now + time;
}

/* For a machine whose queue is about to empty: clears any rounding error from its totals. */
JS_HOT void js_shop_clear_rounding(js_shop *shop, size_t machine_number, double now) {
    js_machine *machine = &shop->view.machines[machine_number];
    shop->view.free_at[machine_number] = now + machine->queue->time;
    machine->joined_sum = machine->queue->joined;
}

/* The best row of an idle machine whose queue is not empty. */
JS_HOT js_waiting *js_shop_choose_row(js_shop *shop, size_t machine_number, double now) {
    js_machine *machine = &shop->view.machines[machine_number];
    js_waiting *row = machine->queue;
    if (machine->queued == 1) {
        js_shop_clear_rounding(shop, machine_number, now);
        return row;
    }
    if (JS_RARELY(shop->jsr.inputs & JS_PREPARED_INPUTS)) {
        js_shop_prepare_queue(shop, row, machine->queued);
    }
    return row + shop->jsr.choose(row, machine->queued, now, &shop->view, shop->jsr.context);
}

/* The queue's last row takes its place. */
JS_HOT void js_shop_dequeue(js_shop *shop, js_machine *machine, js_waiting *row, double now) {
    if (shop->keeps_history) {
        machine->joined_sum -= row->joined;
        machine->started_wait += now - row->joined;
    }
    const js_waiting *last = &machine->queue[--machine->queued];
    row->time = last->time;
    row->joined = last->joined;
    row->operation = last->operation;
    row->ticket = (last->ticket & ~(uint64_t)UINT32_MAX) | (uint32_t)row->ticket;
}

/* Starts the best operation of a machine whose queue is not empty, and returns its end. */
JS_HOT double js_shop_start_best(js_shop *shop, size_t machine_number, double now) {
    js_machine *machine = &shop->view.machines[machine_number];
    js_waiting *row = js_shop_choose_row(shop, machine_number, now);
    double end = js_shop_start(shop, machine, row->operation, row->time, now);
    js_shop_dequeue(shop, machine, row, now);
    return end;
}

#endif

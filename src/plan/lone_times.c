#include "plan/lone_times.h"

#include "problem/instance/lot_shares.h"
#include "sim/decision/working_times.h"

/* Each portion of an operation ends on a millisecond, which may shorten it. */
double js_least_time(const js_order_book *book, uint32_t operation, double time) {
    const js_task *task = &book->tasks[operation];
    double ticks = 1000 * book->shop.timeline.unit;
    double portions = fabs(time * ticks - round(time * ticks)) > 1e-6;
    if (task->has_lots || task->gets_lots) {
        const js_operation_constraints *own = &book->instance.constraints->operations[operation];
        portions = own->lots + (task->gets_lots ? own[-1].lots : 0);
    }
    return ticks > 0 ? fmax(time - 0.5 * portions / ticks, 0) : time;
}

static double ready_after(const js_order_book *book, uint32_t before, double end,
                          uint32_t operation) {
    return book->instance.constraints ? js_ready_after(book, before, end, operation) : end;
}

/* It is left out where the operation has a choice of machines. */
static double least_transport(const js_order_book *book, uint32_t operation) {
    const js_instance *instance = &book->instance;
    const js_task *task = &book->tasks[operation];
    if (!book->shop.transport || instance->operations[operation].candidate_count > 1) {
        return 0;
    }
    uint32_t machine = js_only_machine(book, operation);
    if (operation == instance->jobs[task->job].first_operation) {
        return js_shop_transport(&book->shop, task->place, machine);
    }
    const js_operation *before = &instance->operations[operation - 1];
    double least = INFINITY;
    for (uint32_t i = 0; i < before->candidate_count; i++) {
        uint32_t from = instance->candidates[before->first_candidate + i].machine;
        least = fmin(least, js_shop_transport(&book->shop, from, machine));
    }
    return least;
}

static double arrival_of(const js_lone_times *t, const js_order_book *book, uint32_t operation) {
    double ready = book->tasks[operation].earliest;
    JS_EACH_PREDECESSOR(before, book, operation) {
        ready = fmax(ready, ready_after(book, *before, t->operations[*before].handover, operation));
    }
    double transport = least_transport(book, operation);
    return transport > 0 ? fmax(js_shop_moment(&book->shop, ready + transport), ready) : ready;
}

static void time_started(js_lone_times *t, const js_order_book *book, uint32_t operation) {
    const js_instance *instance = &book->instance;
    js_candidate only = instance->candidates[instance->operations[operation].first_candidate];
    double since = fmin(instance->constraints->operations[operation].started_at, book->now);
    double left = js_least_time(book, operation, only.time) -
                  js_open_time(book->shop.machines[only.machine].hours, since, book->now);
    double end =
        left > 0 ? js_find_end_of_work(&book->shop, only.machine, book->now, left) : book->now;
    t->operations[operation] = (js_lone_operation){
        since, since, book->tasks[operation].has_lots ? book->now : end, end, 0, 0};
    t->free_from[only.machine] = fmax(t->free_from[only.machine], end);
}

static void time_alone(js_lone_times *t, const js_order_book *book, uint32_t operation) {
    const js_instance *instance = &book->instance;
    const js_task *task = &book->tasks[operation];
    const js_operation *given = &instance->operations[operation];
    js_lone_operation own = {
        arrival_of(t, book, operation), INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};
    double frozen = book->frozen_starts[operation];
    double ready = fmax(fmax(own.arrival, js_pin_of(book, operation)),
                        isnan(frozen) ? book->frozen_until : frozen);
    for (uint32_t i = 0; i < given->candidate_count; i++) {
        js_candidate c = instance->candidates[given->first_candidate + i];
        double time = js_least_time(book, operation, c.time);
        double start =
            js_next_working_time(&book->shop, c.machine, fmax(ready, t->free_from[c.machine])).from;
        double end = js_find_end_of_work(&book->shop, c.machine, start, time);
        double lot = task->has_lots
                         ? c.time * js_lot_share(&instance->constraints->operations[operation], 1)
                         : 0;
        own.start = fmin(own.start, start);
        own.end = fmin(own.end, end);
        own.handover =
            fmin(own.handover, task->has_lots ? start + js_least_time(book, operation, lot) : end);
        own.time = fmin(own.time, time);
        own.load = fmin(own.load, time * js_share_of_machine(instance, operation, c.machine));
    }
    if (task->gets_lots) {
        own.end = fmax(
            own.end, ready_after(book, operation - 1, t->operations[operation - 1].end, operation));
    }
    t->operations[operation] = own;
}

bool js_lone_times_create(js_lone_times *times, js_pool *pool, const js_order_book *book,
                          js_error *error) {
    size_t count = book->instance.operation_count;
    *times =
        (js_lone_times){js_pool_array(pool, count, sizeof(js_lone_operation), error),
                        js_pool_array(pool, count, sizeof(uint32_t), error),
                        js_pool_array(pool, book->instance.machine_count, sizeof(double), error)};
    if (!times->operations || !times->by_depth || !times->free_from) {
        return false;
    }
    for (uint32_t at = 0; at < count; at++) {
        times->by_depth[book->tasks[at].depth] = at;
        if (book->tasks[at].is_started) {
            time_started(times, book, at);
        }
    }
    for (size_t depth = 0; depth < count; depth++) {
        const js_task *task = &book->tasks[times->by_depth[depth]];
        if (!task->is_cancelled && !task->is_started) {
            time_alone(times, book, times->by_depth[depth]);
        }
    }
    return true;
}

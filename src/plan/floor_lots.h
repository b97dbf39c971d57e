/* How jobs move on across a floor: whole, or in transfer lots as in sim/events/actual_work.h. */
#ifndef JS_PLAN_FLOOR_LOTS_H
#define JS_PLAN_FLOOR_LOTS_H

#include "plan/floor_state.h"

/* Infinity until the lot is done. */
static inline double js_lot_end(const js_floor *f, uint32_t operation, uint32_t lot) {
    const js_station *station = &f->state->stations[f->sequence->operations[operation].machine];
    bool is_done =
        station->running == operation ? lot < station->work.lots_done : js_has_ended(f, operation);
    return is_done
               ? f->lot_ends[f->book->instance.constraints->operations[operation].first_lot + lot]
               : INFINITY;
}

/* When the job can go on to the operation, if it leaves the one before at `end`. */
static inline double js_ready_from(const js_floor *f, uint32_t before, double end,
                                   uint32_t operation) {
    const js_order_book *book = f->book;
    double wait = book->tasks[before].wait;
    if (JS_RARELY(book->features & JS_HAS_DELAYS)) {
        return js_ready_after(book, before, end, operation);
    }
    return wait > 0 ? js_moment_after_time(f->ticks, end, wait) : end;
}

/* When its job or its first lot is at its machine. Infinity until that has set off. */
static inline double js_floor_arrival(const js_floor *f, uint32_t operation) {
    const js_order_book *book = f->book;
    const js_planned *all = f->sequence->operations;
    double ready = book->tasks[operation].earliest;
    uint32_t place = book->tasks[operation].place;
    JS_EACH_PREDECESSOR(before, book, operation) {
        const js_task *task = &book->tasks[*before];
        double end = js_has_ended(f, *before) ? all[*before].times.end : INFINITY;
        if (task->has_lots) {
            end = js_later(js_lot_end(f, *before, 0), book->now);
        }
        if (end == INFINITY) {
            return INFINITY;
        }
        end = js_ready_from(f, *before, end, operation);
        ready = task->is_last ? js_later(ready, end) : end;
        place = task->is_last ? place : all[*before].machine;
    }
    if (JS_RARELY(book->features & JS_HAS_EARLIEST_STARTS)) {
        ready = js_when_available(&book->instance.constraints->operations[operation], ready);
    }
    double transport = js_shop_transport(&book->shop, place, all[operation].machine);
    return transport > 0 ? js_moment_after_time(f->ticks, ready, transport) : ready;
}

/* Sets the work's `end`, but not the machine's alarm. */
void js_begin_portion(js_floor *f, uint32_t machine, double setup);

/* Hands on a lot if the portion has completed one, and then returns true. */
bool js_complete_portion(js_floor *f, uint32_t machine);

/* For work that has gone on for so long after its set-up before the plan begins. */
void js_skip_done_work(js_floor *f, uint32_t machine, double done);

#endif

#include "plan/floor_lots.h"

#include "base/number.h"
#include "problem/instance/lot_shares.h"

/* Of a lot from the operation before. Infinity until it is done. */
static double arrival_of_lot(const js_floor *f, uint32_t operation, uint32_t lot) {
    const js_shop *shop = &f->book->shop;
    const js_planned *own = &f->sequence->operations[operation];
    double done = js_lot_end(f, operation - 1, lot);
    return isinf(done)
               ? done
               : js_moment_after_time(f->ticks, js_ready_from(f, operation - 1, done, operation),
                                      js_shop_transport(shop, own[-1].machine, own->machine));
}

void js_begin_portion(js_floor *f, uint32_t machine, double setup) {
    js_work *work = &f->state->stations[machine].work;
    uint32_t operation = f->state->stations[machine].running;
    const js_operation_constraints *own = &f->book->instance.constraints->operations[operation];
    double target = js_lot_share(own, work->lots_done + 1U);
    work->end = work->is_starved ? js_repaired_at(&f->book->shop, machine, f->now) : f->now;
    if (work->end > f->now) {
        return;
    }
    if (f->book->tasks[operation].gets_lots) {
        while (work->lots_here < own[-1].lots &&
               (work->end = arrival_of_lot(f, operation, work->lots_here)) <= f->now) {
            work->lots_here++;
        }
        target = js_earlier(target, js_lot_share(own - 1, work->lots_here));
    }
    work->is_starved = target <= work->share + JS_SAME_SHARE;
    if (!work->is_starved) {
        double time =
            js_rounded_product(work->time, target) - js_rounded_product(work->time, work->share);
        work->share = target;
        work->end = js_floor_work_end(f, machine, setup + time);
    }
}

static bool end_lot_if_done(js_floor *f, uint32_t machine, double end) {
    js_work *work = &f->state->stations[machine].work;
    uint32_t operation = f->state->stations[machine].running;
    const js_operation_constraints *own = &f->book->instance.constraints->operations[operation];
    if (work->lots_done == own->lots ||
        work->share < js_lot_share(own, work->lots_done + 1U) - JS_SAME_SHARE) {
        return false;
    }
    uint32_t lot = own->first_lot + work->lots_done++;
    f->lot_log[f->lot_log_count++] = (js_old_lot){f->lot_ends[lot], operation, lot};
    f->lot_ends[lot] = end;
    return true;
}

bool js_complete_portion(js_floor *f, uint32_t machine) {
    const js_station *station = &f->state->stations[machine];
    if (station->work.is_starved || !end_lot_if_done(f, machine, f->now)) {
        return false;
    }
    uint32_t next = f->sequence->operations[station->running + 1].machine;
    const js_station *taker = &f->state->stations[next];
    if (taker->running == station->running + 1 && taker->work.is_starved &&
        !taker->work.is_paused && taker->work.end == INFINITY) {
        js_begin_portion(f, next, 0);
        js_follow_work(f, next);
    }
    return true;
}

/* One that overruns ends now, but it still takes its last portion for that. */
void js_skip_done_work(js_floor *f, uint32_t machine, double done) {
    js_work *work = &f->state->stations[machine].work;
    work->share = js_earlier(work->time > 0 ? done / work->time : 0, 1 - 2 * JS_SAME_SHARE);
    while (end_lot_if_done(f, machine, -INFINITY)) {
    }
    work->time = done >= work->time ? 0 : work->time;
}

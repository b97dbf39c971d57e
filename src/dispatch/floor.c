/* While all goes to plan, only the steps of sim/shop.h change what rules read, so that it equals
 * a simulation's in every bit. */
#include "dispatch/floor.h"

#include <string.h>

static void replan(jitshop_dispatcher *d, uint32_t number) {
    d->shop.view.free_at[number] =
        d->shop.view.machines[number].busy_until + d->stations[number].queued_work;
}

/* An operation that overruns is taken to end at any moment. */
void js_floor_advance(jitshop_dispatcher *d, double time) {
    double now = time - d->start;
    for (uint32_t number = 0; now > d->now && number < d->machine_count; number++) {
        js_machine *machine = &d->shop.view.machines[number];
        if (d->down[number]) {
            machine->busy_until = now + d->stations[number].paused_work;
            replan(d, number);
        } else if (machine->busy_until < now) {
            machine->started_work += machine->running ? now - machine->busy_until : 0;
            machine->busy_until = now;
            replan(d, number);
        }
    }
    d->now = now;
    d->told_time = time;
}

void js_floor_set_down(jitshop_dispatcher *d, uint32_t machine, bool down) {
    d->down[machine] = down;
    d->down_count = down ? d->down_count + 1 : d->down_count - 1;
    d->shop.down = d->down_count > 0 ? d->down : NULL;
}

void js_floor_await_route(jitshop_dispatcher *d, uint32_t job, uint32_t left) {
    js_live_job *jobs = d->roster.jobs;
    jobs[job].stage = JITSHOP_JOB_WAITING;
    jobs[job].machine = left;
    size_t place = d->waiting_count++;
    for (; place > 0; place--) {
        uint32_t other = d->waiting[place - 1];
        if (jobs[other].machine < left || (jobs[other].machine == left && other < job)) {
            break;
        }
        d->waiting[place] = other;
    }
    d->waiting[place] = job;
}

static void stop_waiting(jitshop_dispatcher *d, uint32_t job) {
    size_t place = --d->waiting_count;
    while (d->waiting[place] != job) {
        place--;
    }
    memmove(d->waiting + place, d->waiting + place + 1,
            (d->waiting_count - place) * sizeof *d->waiting);
}

void js_floor_enqueue(jitshop_dispatcher *d, uint32_t job, js_candidate chosen, double joined) {
    js_shop_enqueue(&d->shop, &d->shop.view.machines[chosen.machine],
                    js_roster_operation(&d->roster, job), chosen.time, joined);
    d->stations[chosen.machine].queued_work += chosen.time;
    d->roster.jobs[job].stage = JITSHOP_JOB_QUEUED;
    d->roster.jobs[job].machine = chosen.machine;
}

static void leave_queue(jitshop_dispatcher *d, uint32_t job, uint32_t number) {
    js_machine *machine = &d->shop.view.machines[number];
    js_station *station = &d->stations[number];
    const js_operation *operation = js_roster_operation(&d->roster, job);
    js_waiting *row = machine->queue + machine->queued - 1;
    while (row->operation != operation) {
        row--;
    }
    station->queued_work = station->queued_work > row->time ? station->queued_work - row->time : 0;
    js_shop_dequeue(&d->shop, machine, row, d->now);
    if (machine->queued == 0) {
        station->queued_work = 0;
        machine->joined_sum = 0;
    }
    if (station->advised == job) {
        station->advised = JS_NO_JOB;
    }
}

static void leave_machine(jitshop_dispatcher *d, uint32_t number) {
    js_machine *machine = &d->shop.view.machines[number];
    machine->running = NULL;
    d->stations[number].paused_work = 0;
    if (machine->busy_until > d->now) {
        machine->started_work -= machine->busy_until - d->now;
        machine->busy_until = d->now;
        replan(d, number);
    }
}

void js_floor_withdraw(jitshop_dispatcher *d, uint32_t job) {
    js_live_job *record = &d->roster.jobs[job];
    if (record->stage == JITSHOP_JOB_WAITING) {
        stop_waiting(d, job);
    } else if (record->stage == JITSHOP_JOB_QUEUED) {
        leave_queue(d, job, record->machine);
        replan(d, record->machine);
        d->stations[record->machine].stirred = true;
    } else {
        leave_machine(d, record->machine);
        d->stations[record->machine].stirred = true;
    }
    record->stage = JITSHOP_JOB_ABSENT;
}

void js_floor_start(jitshop_dispatcher *d, uint32_t job, js_candidate chosen, double age) {
    js_live_job *record = &d->roster.jobs[job];
    if (record->stage != JITSHOP_JOB_QUEUED || record->machine != chosen.machine) {
        js_floor_withdraw(d, job);
        js_floor_enqueue(d, job, js_shop_assign(&d->shop, chosen, d->now), d->now);
    }
    js_machine *machine = &d->shop.view.machines[chosen.machine];
    if (machine->queued == 1) {
        js_shop_clear_rounding(&d->shop, chosen.machine, d->now);
    }
    double left = chosen.time > age ? chosen.time - age : 0;
    js_shop_start(&d->shop, machine, js_roster_operation(&d->roster, job), left, d->now);
    leave_queue(d, job, chosen.machine);
    if (age > 0) {
        replan(d, chosen.machine);
    }
    d->stations[chosen.machine].advised = JS_NO_JOB;
    record->stage = JITSHOP_JOB_RUNNING;
}

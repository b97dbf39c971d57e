#include "sim/shop_state.h"

#include <math.h>
#include <string.h>

void js_floor_begin(js_floor *f) {
    f->next_opening = INFINITY;
    for (js_station *station = f->stations; station < f->stations + f->machine_count; station++) {
        station->advised = JS_NO_JOB;
        station->opens = INFINITY;
    }
}

static double planned_free_at(const js_machine *machine, const js_station *station) {
    return machine->busy_until + station->queued_work + station->inbound_work;
}

static void replan(js_floor *f, uint32_t number) {
    f->shop.view.free_at[number] =
        planned_free_at(&f->shop.view.machines[number], &f->stations[number]);
}

static void pass_time_off(const js_hours *hours, js_machine *machine, js_station *station,
                          double now) {
    double from = station->open_until;
    js_span next = js_next_open(hours, now);
    station->open_until = next.from == now ? next.to : now;
    if (machine->running) {
        machine->busy_until += (now - from) - js_open_time(hours, from, now);
    }
}

/* An operation that overruns is taken to end at any moment. True when the plan has changed. */
JS_HOT bool catch_up(const js_floor *f, uint32_t number, js_machine *machine, js_station *station) {
    double now = f->now;
    double planned = machine->busy_until;
    if (JS_RARELY(now > station->open_until)) {
        pass_time_off(f->plant->machines[number].hours, machine, station, now);
    }
    if (JS_RARELY(f->down[number])) {
        machine->busy_until = now + station->paused_work;
    } else if (machine->busy_until < now) {
        machine->started_work += machine->running ? now - machine->busy_until : 0;
        machine->busy_until = now;
    }
    return machine->busy_until != planned;
}

void js_floor_catch_up(js_floor *f, uint32_t number) {
    if (catch_up(f, number, &f->shop.view.machines[number], &f->stations[number])) {
        replan(f, number);
    }
}

double js_floor_work(const js_floor *f, uint32_t number) {
    js_machine machine = f->shop.view.machines[number];
    js_station station = f->stations[number];
    double free_at = catch_up(f, number, &machine, &station) ? planned_free_at(&machine, &station)
                                                             : f->shop.view.free_at[number];
    return js_later(free_at, f->now) - f->now;
}

void js_floor_stir(js_floor *f, uint32_t number) {
    if (f->stations[number].stirred) {
        return;
    }
    f->stations[number].stirred = true;
    size_t place = f->stirred_count++;
    for (; place > 0 && f->stirred[place - 1] > number; place--) {
        f->stirred[place] = f->stirred[place - 1];
    }
    f->stirred[place] = number;
}

void js_floor_clear_rounding(js_floor *f, uint32_t number) {
    js_shop_clear_rounding(&f->shop, number, f->now);
    f->shop.view.free_at[number] += f->stations[number].inbound_work;
}

void js_floor_await_route(js_floor *f, uint32_t job, uint32_t left) {
    js_live_job *jobs = f->jobs;
    jobs[job].stage = JS_WAITING;
    jobs[job].machine = left;
    size_t place = f->waiting_count++;
    for (; place > 0; place--) {
        uint32_t other = f->waiting[place - 1];
        if (jobs[other].machine < left || (jobs[other].machine == left && other < job)) {
            break;
        }
        f->waiting[place] = other;
    }
    f->waiting[place] = job;
}

void js_floor_enqueue(js_floor *f, uint32_t job, js_candidate chosen, double joined) {
    js_shop_enqueue(&f->shop, &f->shop.view.machines[chosen.machine], js_floor_operation(f, job),
                    chosen.time, joined);
    f->stations[chosen.machine].queued_work += chosen.time;
    f->jobs[job].stage = JS_QUEUED;
    f->jobs[job].machine = f->jobs[job].place = chosen.machine;
}

void js_floor_send(js_floor *f, uint32_t job, js_candidate chosen, double arrival) {
    js_live_job *jobs = f->jobs;
    f->stations[chosen.machine].inbound++;
    f->stations[chosen.machine].inbound_work += chosen.time;
    jobs[job].stage = JS_MOVING;
    jobs[job].machine = chosen.machine;
    jobs[job].arrival = arrival;
    size_t place = f->moving_count++;
    for (; place > 0; place--) {
        uint32_t other = f->moving[place - 1];
        if (jobs[other].arrival > arrival || (jobs[other].arrival == arrival && other > job)) {
            break;
        }
        f->moving[place] = other;
    }
    f->moving[place] = job;
}

static void remove_job(uint32_t *list, size_t *count, uint32_t job) {
    size_t place = --*count;
    while (list[place] != job) {
        place--;
    }
    if (place < *count) {
        memmove(list + place, list + place + 1, (*count - place) * sizeof *list);
    }
}

static js_candidate end_journey(js_floor *f, uint32_t job) {
    js_candidate goal = *js_floor_candidate(f, js_floor_operation(f, job), f->jobs[job].machine);
    js_station *station = &f->stations[goal.machine];
    remove_job(f->moving, &f->moving_count, job);
    station->inbound_work =
        --station->inbound > 0 ? js_later(station->inbound_work - goal.time, 0) : 0;
    return goal;
}

static void leave_queue(js_floor *f, uint32_t job, uint32_t number) {
    js_machine *machine = &f->shop.view.machines[number];
    js_station *station = &f->stations[number];
    const js_operation *operation = js_floor_operation(f, job);
    js_waiting *row = machine->queue + machine->queued - 1;
    while (row->operation != operation) {
        row--;
    }
    station->queued_work = station->queued_work > row->time ? station->queued_work - row->time : 0;
    js_shop_dequeue(&f->shop, machine, row, f->now);
    if (machine->queued == 0) {
        station->queued_work = 0;
        machine->joined_sum = 0;
    }
    if (station->advised == job) {
        station->advised = JS_NO_JOB;
    }
}

static void leave_machine(js_floor *f, uint32_t number) {
    js_machine *machine = &f->shop.view.machines[number];
    machine->running = NULL;
    f->stations[number].paused_work = 0;
    if (machine->busy_until > f->now) {
        machine->started_work -= machine->busy_until - f->now;
        machine->busy_until = f->now;
        replan(f, number);
    }
}

void js_floor_withdraw(js_floor *f, uint32_t job) {
    js_live_job *record = &f->jobs[job];
    if (record->stage == JS_WAITING) {
        remove_job(f->waiting, &f->waiting_count, job);
        record->stage = JS_ABSENT;
        return;
    }
    js_floor_catch_up(f, record->machine);
    if (record->stage == JS_RUNNING) {
        leave_machine(f, record->machine);
    } else {
        if (record->stage == JS_QUEUED) {
            leave_queue(f, job, record->machine);
        } else {
            end_journey(f, job);
        }
        replan(f, record->machine);
    }
    js_floor_stir(f, record->machine);
    record->stage = JS_ABSENT;
}

static bool must_move_on(const js_floor *f, uint32_t number, const js_operation *operation) {
    return f->down[number] && !f->stations[number].keeps_queue && operation->candidate_count > 1;
}

static void route_again(js_floor *f, uint32_t job) {
    js_floor_withdraw(f, job);
    js_floor_await_route(f, job, f->machine_count);
}

void js_floor_deliver(js_floor *f) {
    while (f->moving_count > 0 && f->jobs[f->moving[f->moving_count - 1]].arrival <= f->now) {
        uint32_t job = f->moving[f->moving_count - 1];
        js_live_job *record = &f->jobs[job];
        if (must_move_on(f, record->machine, js_floor_operation(f, job))) {
            record->place = record->machine;
            route_again(f, job);
        } else {
            js_floor_enqueue(f, job, end_journey(f, job), record->arrival);
            js_floor_stir(f, record->machine);
        }
    }
}

double js_floor_start(js_floor *f, uint32_t job, const js_candidate *chosen, double age) {
    js_live_job *record = &f->jobs[job];
    uint32_t number = chosen->machine;
    js_floor_catch_up(f, number);
    if (record->stage != JS_QUEUED || record->machine != number) {
        js_floor_withdraw(f, job);
        js_floor_enqueue(f, job, js_shop_assign(&f->shop, *chosen, f->now), f->now);
    }
    js_machine *machine = &f->shop.view.machines[number];
    js_station *station = &f->stations[number];
    if (machine->queued == 1) {
        js_floor_clear_rounding(f, number);
    }
    double setup = js_floor_setup(f, job, chosen);
    double work = setup + chosen->time;
    js_shop_start(&f->shop, machine, js_floor_operation(f, job), work > age ? work - age : 0,
                  f->now);
    leave_queue(f, job, number);
    if (age > 0 || setup > 0) {
        replan(f, number);
    }
    uint32_t family = f->instance->job_details[job].family;
    station->family = family != JS_NO_FAMILY ? family : station->family;
    station->advised = JS_NO_JOB;
    record->stage = JS_RUNNING;
    return setup;
}

bool js_floor_finish(js_floor *f, uint32_t job) {
    js_floor_withdraw(f, job);
    if (js_floor_operation(f, job)->operations_left == 1) {
        return true;
    }
    f->jobs[job].done++;
    js_floor_await_route(f, job, f->jobs[job].machine);
    return false;
}

void js_floor_mark_down(js_floor *f, uint32_t number, bool down) {
    f->down[number] = down;
    f->down_count = down ? f->down_count + 1 : f->down_count - 1;
    f->shop.down = f->down_count > 0 ? f->down : NULL;
}

void js_floor_set_down(js_floor *f, uint32_t number, bool down, bool keep_queue) {
    const js_machine *machine = &f->shop.view.machines[number];
    js_station *station = &f->stations[number];
    js_floor_catch_up(f, number);
    js_floor_mark_down(f, number, down);
    station->paused_work = down ? machine->busy_until - f->now : 0;
    station->keeps_queue = keep_queue;
    station->advised = JS_NO_JOB;
    js_floor_stir(f, number);
    /* From the back, since the last row fills each gap. */
    for (uint32_t place = machine->queued; place-- > 0;) {
        const js_operation *operation = machine->queue[place].operation;
        if (must_move_on(f, number, operation)) {
            route_again(f, js_floor_job_of(f, operation));
        }
    }
}

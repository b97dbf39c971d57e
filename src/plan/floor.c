#include "plan/floor.h"

#include "base/memory.h"
#include "plan/floor_lots.h"
#include "plan/floor_members.h"
#include "plan/floor_picks.h"

static int by_earliest(const void *first, const void *second, void *context) {
    const js_task *tasks = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return JS_ORDER(tasks[a].earliest, tasks[b].earliest, JS_ORDER(a, b, 0));
}

static void list_urgent_firsts(js_floor *f) {
    js_task *tasks = f->book->tasks;
    for (uint32_t at = 0; at < f->book->instance.operation_count; at++) {
        if (tasks[at].is_urgent && !tasks[at].is_cancelled && !tasks[at].is_started &&
            tasks[at].first_predecessor == tasks[at + 1].first_predecessor) {
            f->urgent_firsts[f->urgent_first_count++] = at;
        }
    }
    qsort_r(f->urgent_firsts, f->urgent_first_count, sizeof(uint32_t), by_earliest, tasks);
}

bool js_floor_create(js_floor *floor, js_pool *pool, js_sequence *sequence, js_error *error) {
    js_floor *f = floor;
    const js_order_book *book = sequence->book;
    const js_instance *instance = &book->instance;
    size_t machines = instance->machine_count;
    size_t members = book->shop.member_count;
    size_t lots = instance->constraints ? instance->constraints->lot_count : 0;
    *f = (js_floor){sequence, book, .crew_count = js_list_crews(&book->shop, NULL)};
    f->ticks = 1000 * book->shop.timeline.unit;
    if (!js_seats_create(&f->seats, pool, book, error)) {
        return false;
    }
    f->state_size = sizeof(js_floor_state) + machines * sizeof(js_station) +
                    f->seats.word_count * sizeof(uint64_t) + f->crew_count * sizeof(js_crew) +
                    (2 * members + 7) / 8 * 8;
    f->state = js_pool_array(pool, 1, f->state_size, error);
    f->urgent_firsts = js_pool_array(pool, instance->job_count, sizeof(uint32_t), error);
    f->lot_ends = js_pool_array(pool, lots, sizeof(double), error);
    f->stamps = js_pool_array(pool, instance->operation_count, sizeof(uint32_t), error);
    f->log = js_pool_array(pool, book->step_count, sizeof *f->log, error);
    f->lot_log = js_pool_array(pool, lots, sizeof *f->lot_log, error);
    f->alarms = js_pool_array(pool, machines + 1, sizeof *f->alarms, error);
    f->alarm_times = js_pool_array(pool, machines, sizeof(double), error);
    f->heads = js_pool_array(pool, machines, sizeof *f->heads, error);
    f->requests = js_pool_array(pool, machines, sizeof *f->requests, error);
    f->due = js_pool_array(pool, 3 * (machines + 1), sizeof(uint32_t), error);
    if (!f->state || !f->urgent_firsts || !f->lot_ends || !f->stamps || !f->log || !f->lot_log ||
        !f->alarms || !f->alarm_times || !f->heads || !f->requests || !f->due) {
        return false;
    }
    f->crews = (js_crew *)(f->state->stations + machines);
    f->free_seats = (uint64_t *)(f->crews + f->crew_count);
    f->is_on_shift = (bool *)(f->free_seats + f->seats.word_count);
    f->is_free = f->is_on_shift + members;
    f->pending = f->due + machines + 1;
    f->blocked = f->pending + machines + 1;
    list_urgent_firsts(f);
    return true;
}

JS_HOT void find_head(js_floor *f, uint32_t machine) {
    const js_planned *all = f->sequence->operations;
    uint32_t last = f->state->stations[machine].last;
    uint32_t head = last != JS_NO_OPERATION ? all[last].next : f->sequence->first[machine];
    while (head != JS_NO_OPERATION && js_has_started(f, head)) {
        head = all[head].next;
    }
    f->heads[machine].pick.operation = head;
    f->heads[machine].ready = INFINITY;
    js_mark_pending_machine(f, machine);
}

/* Its job or its first lot sets off. */
JS_HOT void hand_on(js_floor *f, uint32_t operation) {
    const js_order_book *book = f->book;
    JS_EACH_SUCCESSOR(after, book, operation) {
        uint32_t machine = f->sequence->operations[*after].machine;
        js_station *station = &f->state->stations[machine];
        bool is_urgent = JS_RARELY(book->tasks[*after].is_urgent) &&
                         !book->tasks[*after].is_started && js_floor_arrival(f, *after) < INFINITY;
        station->urgent += is_urgent;
        if ((station->running == JS_NO_OPERATION) &
            (is_urgent | (f->heads[machine].awaited == *after))) {
            js_mark_pending_machine(f, machine);
        }
    }
}

JS_HOT void end_operation(js_floor *f, const js_station *station, uint32_t operation) {
    const js_task *task = &f->book->tasks[operation];
    js_times *times = &f->sequence->operations[operation].times;
    bool leads = operation == station->running;
    f->log[f->log_count++] = (js_old_times){operation, *times};
    f->stamps[operation] = f->stamp + 1;
    times->start = station->work.start;
    times->end = f->now;
    times->setup = leads ? station->work.setup : 0;
    times->family = station->family;
    times->has_waited = station->has_waited;
    times->arrival = station->arrival;
    if (JS_RARELY(task->is_started)) {
        times->arrival = times->start =
            f->book->instance.constraints->operations[operation].started_at;
    } else if (!leads) {
        times->arrival = js_floor_arrival(f, operation);
    }
    if (!task->has_lots) {
        hand_on(f, operation);
    }
}

JS_HOT void vacate(js_floor *f, uint32_t machine) {
    js_station *station = &f->state->stations[machine];
    js_work *work = &station->work;
    uint32_t at = JS_RARELY(f->book->tasks[station->running].is_started)
                      ? f->sequence->first[machine]
                      : station->running;
    for (;; at = f->sequence->operations[at].next) {
        if (at == station->running || (js_has_started(f, at) && !js_has_ended(f, at))) {
            end_operation(f, station, at);
            if (--work->batch_count == 0) {
                break;
            }
        }
    }
    js_keep_members(f, work, 0);
    station->running = JS_NO_OPERATION;
    station->has_waited = false;
    find_head(f, machine);
}

JS_HOT void wake(js_floor *f, uint32_t machine) {
    js_station *station = &f->state->stations[machine];
    js_work *work = &station->work;
    if (station->running == JS_NO_OPERATION) {
        js_mark_pending_machine(f, machine);
        return;
    }
    f->may_retry |= work->is_paused;
    if (work->end <= f->now) {
        f->shift_changes = 0;
        if (f->book->tasks[station->running].has_lots && js_complete_portion(f, machine) &&
            work->lots_done == 1) {
            hand_on(f, station->running);
        }
        if (work->share == 1) {
            vacate(f, machine);
            return;
        }
        js_begin_portion(f, machine, 0);
    }
    if (work->setup_end <= f->now) {
        js_keep_members(f, work, js_needs_of(f, station->running)->held);
    }
    js_follow_work(f, machine);
}

static void release_urgent(js_floor *f) {
    js_floor_state *state = f->state;
    for (; state->urgent_released < f->urgent_first_count; state->urgent_released++) {
        uint32_t operation = f->urgent_firsts[state->urgent_released];
        uint32_t machine = f->sequence->operations[operation].machine;
        f->next_urgent = f->book->tasks[operation].earliest;
        if (f->next_urgent > f->now) {
            return;
        }
        state->stations[machine].urgent++;
        js_mark_pending_machine(f, machine);
    }
    f->next_urgent = INFINITY;
}

/* Lists the machines whose alarms are due, in their order, and returns how many. */
JS_HOT size_t take_alarms(js_floor *f) {
    size_t count = 0;
    for (; f->next_alarm->time <= f->now; f->next_alarm--) {
        uint32_t machine = f->next_alarm->machine;
        size_t place = count++;
        for (; place > 0 && f->due[place - 1] > machine; place--) {
            f->due[place] = f->due[place - 1];
        }
        f->due[place] = machine;
        f->alarm_times[machine] = INFINITY;
    }
    return count;
}

/* Work that takes no time ends in a further instant at the same time. */
static void pass_instant(js_floor *f) {
    size_t count = take_alarms(f);
    for (size_t i = 0; i < count; i++) {
        wake(f, f->due[i]);
    }
    if (JS_RARELY(f->next_urgent <= f->now)) {
        release_urgent(f);
    }
    if (JS_RARELY(f->state->next_shift_change <= f->now)) {
        f->shift_changes++;
        js_change_shifts(f);
    }
    if (f->may_retry) {
        if (f->state->paused > 0) {
            js_resume_paused(f);
        }
        while (f->blocked_count > 0) {
            uint32_t machine = f->blocked[--f->blocked_count];
            f->heads[machine].is_blocked = false;
            js_mark_pending_machine(f, machine);
        }
    }
    js_start_what_can(f);
}

double js_floor_run(js_floor *floor, double until) {
    js_floor *f = floor;
    while (f->shift_changes <= JS_MOST_SHIFT_CHANGES) {
        double next = js_earlier(f->next_alarm->time, f->next_urgent);
        if (f->state->users + f->blocked_count + f->request_count > 0) {
            next = js_earlier(next, f->state->next_shift_change);
        }
        if (next >= until) {
            return next;
        }
        f->now = next;
        pass_instant(f);
    }
    return INFINITY;
}

static void begin_run(js_floor *f, double since, double now) {
    if (f->stamp > UINT32_MAX - 4) {
        memset(f->stamps, 0, f->book->instance.operation_count * sizeof *f->stamps);
        f->stamp = 0;
    }
    f->stamp += 2;
    f->since = since;
    f->now = f->next_urgent = now;
    f->log_count = f->lot_log_count = f->shift_changes = 0;
    f->pending_count = f->blocked_count = f->request_count = 0;
    memset(f->heads, 0, f->book->instance.machine_count * sizeof *f->heads);
    f->next_alarm = f->alarms;
    f->next_alarm->time = INFINITY;
    for (size_t machine = 0; machine < f->book->instance.machine_count; machine++) {
        f->alarm_times[machine] = INFINITY;
    }
}

/* It works out all that the state leaves out. */
static void pass_first_instant(js_floor *f) {
    for (uint32_t machine = 0; machine < f->book->instance.machine_count; machine++) {
        if (f->state->stations[machine].running == JS_NO_OPERATION) {
            find_head(f, machine);
        } else {
            js_follow_work(f, machine);
        }
    }
    f->may_retry = true;
    pass_instant(f);
}

void js_floor_begin(js_floor *floor) {
    js_floor *f = floor;
    const js_order_book *book = f->book;
    const js_constraints *c = book->instance.constraints;
    begin_run(f, -INFINITY, book->now);
    memset(f->state, 0, f->state_size);
    for (size_t machine = 0; machine < book->instance.machine_count; machine++) {
        f->state->stations[machine] = (js_station){JS_NO_OPERATION, JS_NO_OPERATION,
                                                   c ? c->machine_families[machine] : JS_NO_FAMILY,
                                                   .work.setup_end = INFINITY};
    }
    js_begin_shifts(f);
    for (uint32_t at = 0; book->fixed_count > 0 && at < book->instance.operation_count; at++) {
        if (book->tasks[at].is_started) {
            js_take_over(f, at);
            if (book->tasks[at].has_lots && js_lot_end(f, at, 0) < INFINITY) {
                hand_on(f, at);
            }
        }
    }
    if (book->named) {
        js_take_over_named_members(f);
    }
    pass_first_instant(f);
}

void js_floor_resume(js_floor *floor, const js_floor_state *saved, double time) {
    begin_run(floor, time, time);
    memcpy(floor->state, saved, floor->state_size);
    pass_first_instant(floor);
}

static bool is_same_work(const js_floor *f, const js_work *a, const js_work *b) {
    for (size_t need = 0; need < a->need_count; need++) {
        if (!js_are_alike(&f->seats, a->members[need], b->members[need])) {
            return false;
        }
    }
    return a->start == b->start && a->end == b->end && a->setup == b->setup &&
           a->setup_end == b->setup_end && a->work_left == b->work_left &&
           a->setup_left == b->setup_left && a->share == b->share &&
           a->batch_count == b->batch_count && a->lots_done == b->lots_done &&
           a->lots_here == b->lots_here && a->need_count == b->need_count &&
           a->is_paused == b->is_paused && a->is_starved == b->is_starved;
}

bool js_floor_is_as(const js_floor *floor, const js_floor_state *saved) {
    bool is_same = floor->state->started == saved->started;
    for (size_t machine = 0; is_same && machine < floor->book->instance.machine_count; machine++) {
        const js_station *a = &floor->state->stations[machine];
        const js_station *b = &saved->stations[machine];
        is_same = a->running == b->running && a->last == b->last && a->family == b->family &&
                  a->urgent == b->urgent &&
                  (a->running == JS_NO_OPERATION || is_same_work(floor, &a->work, &b->work));
    }
    return is_same;
}

void js_floor_undo(js_floor *floor) {
    while (floor->log_count > 0) {
        const js_old_times *old = &floor->log[--floor->log_count];
        floor->sequence->operations[old->operation].times = old->times;
    }
    while (floor->lot_log_count > 0) {
        const js_old_lot *old = &floor->lot_log[--floor->lot_log_count];
        floor->lot_ends[old->lot] = old->end;
    }
}

#include "report/gantt/gantt.h"

#include "base/memory.h"
#include "problem/instance/waits.h"
#include "sim/future/breakdowns.h"

#include <math.h>

static void find_outcomes(js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    for (size_t job = 0; job < instance->job_count; job++) {
        size_t first = instance->jobs[job].first_operation;
        size_t end = instance->jobs[job + 1].first_operation;
        for (size_t at = first; at < end && gantt->schedule[at].machine != JS_NO_MACHINE; at++) {
            gantt->to = fmax(gantt->to, gantt->schedule[at].end);
        }
        double complete = js_completion_in(instance, gantt->schedule, job);
        double due = js_operation_as_counted(instance, job, &instance->operations[first]).due;
        if (js_is_cancelled(instance, job)) {
            gantt->jobs[job] = (js_gantt_job){JS_JOB_CANCELLED, 0};
            continue;
        }
        gantt->to = fmax(gantt->to, complete);
        if (complete > due) {
            gantt->jobs[job] = (js_gantt_job){JS_JOB_LATE, complete - due};
        }
    }
}

/* `first` is where the downtimes of this machine and kind begin. */
static bool add_downtime(js_gantt *gantt, size_t first, js_downtime downtime, js_error *error) {
    downtime.to = fmin(downtime.to, gantt->to);
    size_t count = gantt->downtime_count;
    if (count > first && gantt->downtimes[count - 1].to >= downtime.from) {
        gantt->downtimes[count - 1].to = downtime.to;
    } else if (downtime.to > downtime.from) {
        if (!JS_RESERVE(gantt->downtimes, gantt->downtime_capacity, count + 1)) {
            return js_out_of_memory(error);
        }
        gantt->downtimes[gantt->downtime_count++] = downtime;
    }
    return true;
}

/* Open stretches may touch, so it takes more steps than there are downtimes. */
static bool has_room(const js_gantt *gantt, size_t first, size_t steps) {
    return gantt->downtime_count - first < JS_MOST_DOWNTIMES &&
           steps < (size_t)10 * JS_MOST_DOWNTIMES;
}

static bool add_closed_times(js_gantt *gantt, uint32_t row, const js_hours *hours,
                             js_error *error) {
    size_t first = gantt->downtime_count;
    double now = hours ? gantt->from : gantt->to;
    bool ok = true;
    for (size_t steps = 0; ok && now < gantt->to && has_room(gantt, first, steps); steps++) {
        js_span open = js_next_open(hours, now);
        ok = open.from <= now + js_time_tolerance(now) ||
             add_downtime(gantt, first, (js_downtime){now, open.from, row, JS_CLOSED}, error);
        now = open.to;
    }
    gantt->downtime_is_cut |= now < gantt->to;
    return ok;
}

static bool add_breakdowns(js_gantt *gantt, uint32_t row, uint32_t machine, js_error *error) {
    js_breakdowns b = js_breakdowns_of(gantt->instance->shop, machine, gantt->shown->seed);
    if (gantt->shown->is_plan) {
        b.drawn.from = b.drawn.to = INFINITY;
    }
    size_t first = gantt->downtime_count;
    double now = gantt->from;
    bool ok = true;
    for (size_t steps = 0;
         ok && now < gantt->to && has_room(gantt, first, steps) && js_breakdowns_reach(&b, now);
         steps++) {
        ok = !b.broken ||
             add_downtime(gantt, first, (js_downtime){now, b.next_change, row, JS_BROKEN}, error);
        now = b.next_change;
    }
    gantt->downtime_is_cut |= now < gantt->to;
    return ok;
}

static bool add_maintenance(js_gantt *gantt, uint32_t row, const js_shop_machine *machine,
                            js_error *error) {
    size_t first = gantt->downtime_count;
    bool ok = true;
    for (size_t i = 0; ok && i < machine->maintenance_count && has_room(gantt, first, 0); i++) {
        js_span span = machine->maintenance[i];
        ok = add_downtime(
            gantt, first,
            (js_downtime){fmax(span.from, gantt->from), span.to, row, JS_IN_MAINTENANCE}, error);
    }
    return ok;
}

static int by_machine_and_start(const void *first, const void *second, void *context) {
    const js_placement *schedule = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return JS_ORDER(schedule[a].machine, schedule[b].machine,
                    JS_ORDER(schedule[a].start, schedule[b].start, JS_ORDER(a, b, 0)));
}

/* The operations of a larger batch share its last row. */
static bool place_in_rows(js_gantt *gantt, js_error *error) {
    enum { MOST_ROWS = 24 };
    const js_instance *instance = gantt->instance;
    const js_placement *schedule = gantt->schedule;
    uint32_t *order = js_allocate(instance->operation_count, sizeof *order, error);
    size_t count = 0;
    for (uint32_t i = 0;
         order && instance->features & JS_HAS_BATCHES && i < instance->operation_count; i++) {
        order[count] = i;
        count += schedule[i].machine != JS_NO_MACHINE;
    }
    if (!order) {
        return false;
    }
    qsort_r(order, count, sizeof *order, by_machine_and_start, (void *)schedule);
    for (size_t i = 1; i < count; i++) {
        const js_placement *own = &schedule[order[i]];
        const js_placement *before = &schedule[order[i - 1]];
        if (own->machine == before->machine && own->start < before->end) {
            uint32_t place = gantt->rows[order[i]] =
                (uint32_t)js_min_size(gantt->rows[order[i - 1]] + 1, MOST_ROWS - 1);
            uint32_t *more = &gantt->first_rows[own->machine + 1];
            *more = place > *more ? place : *more;
        }
    }
    free(order);
    for (size_t i = 0; i < instance->machine_count; i++) {
        gantt->first_rows[i + 1] += gantt->first_rows[i] + 1;
    }
    for (size_t i = 0; i < instance->operation_count; i++) {
        gantt->rows[i] +=
            schedule[i].machine != JS_NO_MACHINE ? gantt->first_rows[schedule[i].machine] : 0;
    }
    gantt->row_count =
        js_gantt_member_row(gantt, instance->shop ? (uint32_t)instance->shop->member_count : 0);
    return true;
}

static uint32_t machine_of_row(const js_gantt *gantt, uint32_t row) {
    uint32_t machine = (uint32_t)js_min_size(row, gantt->instance->machine_count);
    while (gantt->first_rows[machine] > row) {
        machine--;
    }
    return machine;
}

const char *js_gantt_row_name(const js_gantt *gantt, uint32_t row, js_text *room) {
    const js_instance *instance = gantt->instance;
    uint32_t machine = machine_of_row(gantt, row);
    uint32_t place = row - gantt->first_rows[machine];
    js_number_text digits;
    if (machine == instance->machine_count) {
        return instance->shop->members[place].name;
    }
    room->length = 0;
    js_text_add(room, js_machine_name(instance, machine, &digits));
    if (place > 0) {
        js_text_printf(room, " (%u)", place + 1);
    }
    return js_text_string(room);
}

bool js_gantt_create(js_gantt *gantt, const js_shown_schedule *shown, js_error *error) {
    const js_instance *instance = shown->instance;
    const js_placement *schedule = shown->placements;
    *gantt = (js_gantt){.shown = shown,
                        .instance = instance,
                        .schedule = schedule,
                        .first_rows = js_array(instance->machine_count + 1, sizeof(uint32_t)),
                        .rows = js_array(instance->operation_count, sizeof(uint32_t)),
                        .timeline = instance->shop ? instance->shop->timeline : (js_timeline){0},
                        .from = instance->jobs[0].release,
                        .to = instance->jobs[0].release,
                        .jobs = js_array(instance->job_count, sizeof(js_gantt_job))};
    if (!gantt->jobs || !gantt->first_rows || !gantt->rows) {
        return js_out_of_memory(error);
    }
    if (instance->features & JS_HAS_WORK_IN_PROCESS) {
        gantt->from = instance->constraints->now;
        for (size_t i = 0; i < instance->operation_count; i++) {
            gantt->from = fmin(gantt->from, schedule[i].start);
        }
    }
    find_outcomes(gantt);
    gantt->to = gantt->to > gantt->from ? gantt->to : gantt->from + 1;
    bool ok = place_in_rows(gantt, error);
    const js_shop *shop = instance->shop;
    for (uint32_t row = 0; ok && shop && row < gantt->row_count; row++) {
        uint32_t machine = machine_of_row(gantt, row);
        ok = machine < instance->machine_count
                 ? add_closed_times(gantt, row, shop->machines[machine].hours, error) &&
                       add_breakdowns(gantt, row, machine, error) &&
                       add_maintenance(gantt, row, &shop->machines[machine], error)
                 : add_closed_times(gantt, row,
                                    shop->members[row - gantt->first_rows[machine]].hours, error);
    }
    return ok;
}

void js_gantt_destroy(js_gantt *gantt) {
    free(gantt->jobs);
    free(gantt->first_rows);
    free(gantt->rows);
    free(gantt->downtimes);
    *gantt = (js_gantt){0};
}

#include "report/gantt.h"

#include "base/memory.h"
#include "sim/breakdowns.h"

#include <math.h>

static void find_outcomes(js_gantt *gantt) {
    const js_instance *instance = gantt->instance;
    for (size_t job = 0; job < instance->job_count; job++) {
        size_t first = instance->jobs[job].first_operation;
        size_t end = instance->jobs[job + 1].first_operation;
        for (size_t at = first; at < end && gantt->schedule[at].machine != JS_NO_MACHINE; at++) {
            gantt->to = fmax(gantt->to, gantt->schedule[at].end);
        }
        const js_placement *last = &gantt->schedule[end - 1];
        double due = instance->operations[first].due;
        if (instance->job_details && isfinite(instance->job_details[job].cancelled)) {
            gantt->jobs[job] = (js_gantt_job){JS_JOB_CANCELLED, 0};
        } else if (last->end > due) {
            gantt->jobs[job] = (js_gantt_job){JS_JOB_LATE, last->end - due};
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

static bool add_closed_times(js_gantt *gantt, uint32_t machine, js_error *error) {
    const js_hours *hours = gantt->instance->shop->machines[machine].hours;
    size_t first = gantt->downtime_count;
    double now = hours ? gantt->from : gantt->to;
    bool ok = true;
    for (size_t steps = 0; ok && now < gantt->to && has_room(gantt, first, steps); steps++) {
        js_span open = js_next_open(hours, now);
        ok = open.from <= now + js_time_tolerance(now) ||
             add_downtime(gantt, first, (js_downtime){now, open.from, machine, false}, error);
        now = open.to;
    }
    gantt->downtime_is_cut |= now < gantt->to;
    return ok;
}

static bool add_breakdowns(js_gantt *gantt, uint32_t machine, uint64_t seed, js_error *error) {
    js_breakdowns b = js_breakdowns_of(gantt->instance->shop, machine, seed);
    size_t first = gantt->downtime_count;
    double now = gantt->from;
    bool ok = true;
    for (size_t steps = 0;
         ok && now < gantt->to && has_room(gantt, first, steps) && js_breakdowns_reach(&b, now);
         steps++) {
        ok = !b.broken ||
             add_downtime(gantt, first, (js_downtime){now, b.next_change, machine, true}, error);
        now = b.next_change;
    }
    gantt->downtime_is_cut |= now < gantt->to;
    return ok;
}

bool js_gantt_create(js_gantt *gantt, const char *title, const js_instance *instance,
                     const js_placement *schedule, uint64_t seed, js_error *error) {
    *gantt = (js_gantt){.title = title,
                        .instance = instance,
                        .schedule = schedule,
                        .timeline = instance->shop ? instance->shop->timeline : (js_timeline){0},
                        .from = instance->jobs[0].release,
                        .to = instance->jobs[0].release,
                        .jobs = js_array(instance->job_count, sizeof(js_gantt_job))};
    if (!gantt->jobs) {
        return js_out_of_memory(error);
    }
    find_outcomes(gantt);
    gantt->to = gantt->to > gantt->from ? gantt->to : gantt->from + 1;
    bool ok = true;
    for (uint32_t machine = 0; ok && instance->shop && machine < instance->machine_count;
         machine++) {
        ok = add_closed_times(gantt, machine, error) && add_breakdowns(gantt, machine, seed, error);
    }
    return ok;
}

void js_gantt_destroy(js_gantt *gantt) {
    free(gantt->jobs);
    free(gantt->downtimes);
    *gantt = (js_gantt){0};
}

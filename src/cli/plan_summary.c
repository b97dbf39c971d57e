#include "cli/plan_summary.h"

#include "base/memory.h"
#include "problem/instance/waits.h"
#include "report/gantt/gantt.h"

#include <stdio.h>

enum { MOST_LISTED = 5, MOST_CHANGES = 12 };

static double tardiness_of(const js_plan *plan, const js_instance *instance, size_t job) {
    size_t last = instance->jobs[job + 1].first_operation - 1;
    return js_completion_in(instance, plan->schedule, job) -
           js_operation_as_counted(instance, job, &instance->operations[last]).due;
}

static void list_latest(const js_plan *plan, const js_instance *instance, js_text *text) {
    double unit = instance->shop->timeline.unit;
    size_t listed[MOST_LISTED + 1];
    size_t count = 0;
    for (size_t job = 0; job < instance->job_count; job++) {
        double tardiness = tardiness_of(plan, instance, job);
        size_t place = count;
        for (; place > 0 && tardiness_of(plan, instance, listed[place - 1]) < tardiness; place--) {
            listed[place] = listed[place - 1];
        }
        listed[place] = job;
        count += tardiness > 0 && count < MOST_LISTED;
    }
    for (size_t i = 0; i < count; i++) {
        js_number_text room;
        js_text_add(text, i > 0 ? ", " : "The latest: ");
        js_text_add_printable(text, js_job_name(instance, listed[i], &room));
        js_text_printf(text, " by %.6g", tardiness_of(plan, instance, listed[i]));
    }
    if (count > 0) {
        js_text_printf(text, "%s%s.\n", unit > 0 ? " " : "",
                       unit > 0 ? js_time_unit_name(unit) : "");
    }
}

static js_time_text shown_time(const js_instance *instance, double time) {
    const js_timeline *timeline = &instance->shop->timeline;
    js_time_text shown;
    if (timeline->dated) {
        return js_timeline_format(timeline, floor(time * timeline->unit + 1e-3) / timeline->unit);
    }
    snprintf(shown.text, sizeof shown.text, "%.8g", time);
    return shown;
}

static void add_place(const js_instance *instance, uint32_t machine, double start, js_text *text) {
    js_number_text room;
    js_text_add_printable(text, machine == JS_NO_MACHINE
                                    ? "another machine"
                                    : js_machine_name(instance, machine, &room));
    js_text_printf(text, " at %s", shown_time(instance, start).text);
}

static void list_changes(const js_plan *plan, const js_instance *instance, js_text *text) {
    const js_plan_changes *changes = &plan->changes;
    js_text_printf(text, "Operations moved: %zu. New: %zu. Only later than they were: %zu.\n",
                   changes->moved, changes->count - changes->moved, changes->delayed);
    for (size_t i = 0; i < js_min_size(changes->count, MOST_CHANGES); i++) {
        const js_plan_change *change = &changes->items[i];
        const js_placement *placed = &plan->schedule[change->operation];
        size_t job = change->job;
        js_number_text room;
        js_text_add(text, "  ");
        js_text_add_printable(text, js_job_name(instance, job, &room));
        js_text_add(text, ", operation ");
        js_text_add_printable(text, js_operation_name(instance, job, change->operation, &room));
        if (!isnan(change->old_start)) {
            js_text_add(text, ", from ");
            add_place(instance, change->old_machine, change->old_start, text);
        }
        js_text_add(text, isnan(change->old_start) ? ", on " : " to ");
        add_place(instance, placed->machine, placed->start, text);
        js_text_add(text, ": ");
        js_text_add_printable(text, change->reason);
        js_text_add(text, "\n");
    }
    if (changes->count > MOST_CHANGES) {
        js_text_printf(text, "  and %zu more, which --changes and the page list\n",
                       changes->count - MOST_CHANGES);
    }
}

static void list_newly_late(const js_plan *plan, const js_instance *instance, js_text *text) {
    size_t count = 0;
    js_text_add(text, "Jobs that became late: ");
    for (size_t job = 0; job < instance->job_count; job++) {
        js_number_text room;
        if (plan->changes.became_late[job] && count++ < MOST_CHANGES) {
            js_text_add(text, count > 1 ? ", " : "");
            js_text_add_printable(text, js_job_name(instance, job, &room));
        }
    }
    if (count > MOST_CHANGES) {
        js_text_printf(text, " and %zu more", count - MOST_CHANGES);
    }
    js_text_add(text, count > 0 ? ".\n" : "none.\n");
}

void js_summarise_plan(const js_plan *plan, const js_instance *instance, js_text *text) {
    const js_tally *tally = &plan->result.tally;
    size_t endangered = 0;
    size_t cancelled = 0;
    for (size_t job = 0; job < instance->job_count; job++) {
        cancelled += js_is_cancelled(instance, job);
        endangered += plan->replays.on_time && tardiness_of(plan, instance, job) <= 0 &&
                      plan->replays.on_time[job] < JS_SAFE_CHANCE;
    }
    js_text_printf(text, "Tried %zu schedules. In the best, %zu of %zu jobs are late.\n",
                   plan->evaluations, tally->tardy_jobs, tally->jobs);
    list_latest(plan, instance, text);
    js_text_printf(text, "%sNo plan can end before %s, and this one ends at %s.\n",
                   plan->is_optimal ? "No plan is better in the objective. " : "",
                   shown_time(instance, plan->makespan_bound).text,
                   shown_time(instance, tally->makespan).text);
    if (plan->replays.count > 0) {
        js_text_printf(
            text, "Endangered jobs: %zu. Those are on time, but in under %.0f %% of %zu replays.\n",
            endangered, 100 * JS_SAFE_CHANCE, plan->replays.count);
    }
    if (plan->priorities) {
        js_text_add(text,
                    "When work departs from the plan, the floor should go by its priorities.\n");
    }
    if (plan->is_unchanged && plan->changes.count == 0) {
        js_text_add(text, "Nothing that the old plan shows has changed, so nothing moves.\n");
        if (plan->may_hide_changes && tally->tardy_jobs > 0) {
            js_text_add(text, "It does not show due dates or weights. If those have changed, a new "
                              "plan may do better.\n");
        }
    } else if (plan->changes.became_late) {
        list_changes(plan, instance, text);
        list_newly_late(plan, instance, text);
    }
    if (plan->frozen > 0) {
        js_text_printf(text, "Frozen operations: %zu.\n", plan->frozen);
    }
    if (cancelled > 0) {
        js_text_printf(text, "Cancelled jobs, which get no work: %zu.\n", cancelled);
    }
}

#include "plan/news.h"

#include <string.h>

/* A spreadsheet may have dropped the seconds. */
double js_old_time_tolerance(const js_order_book *book) {
    const js_timeline *timeline = &book->shop.timeline;
    return timeline->dated ? 61 / timeline->unit : 1e-6 * book->mean_time;
}

/* The time that its machine can work in its old place. */
static double room_of(const js_order_book *book, const js_scheduled *row) {
    const js_shop_machine *machine = &book->shop.machines[row->machine];
    double from = fmax(row->setup_end, 0);
    double room = js_open_time(machine->hours, from, fmax(row->end, from));
    for (size_t i = 0; i < machine->outage_count; i++) {
        const js_span *outage = &machine->outages[i];
        if (outage->from < row->end && outage->to > from) {
            room -=
                js_open_time(machine->hours, fmax(outage->from, from), fmin(outage->to, row->end));
        }
    }
    return room;
}

/* Whatever the other operations do. */
static bool has_own_news(const js_order_book *book, js_plan_step step, const js_scheduled *row) {
    const js_instance *instance = &book->instance;
    const js_task *task = &book->tasks[step.operation];
    double tolerance = js_old_time_tolerance(book);
    js_operation counted =
        js_operation_as_counted(instance, task->job, &instance->operations[step.operation]);
    if (step.machine != row->machine || fabs(counted.due - row->due) > tolerance ||
        fabs(counted.weight - row->weight) > 1e-6 * counted.weight) {
        return true;
    }
    double earliest = task->earliest;
    if (instance->constraints) {
        earliest = js_when_available(&instance->constraints->operations[step.operation], earliest);
    }
    return !task->is_started && (earliest > row->start + tolerance ||
                                 (row->has_end && room_of(book, row) + tolerance <
                                                      instance->candidates[step.candidate].time));
}

/* In its machine's open time. */
static double delay_of(const js_order_book *book, const js_scheduled *row,
                       const js_placement *own) {
    double old = fmax(row->has_end ? row->end : row->start, 0);
    return js_open_time(book->shop.machines[own->machine].hours, old,
                        fmax(row->has_end ? own->end : own->start, old));
}

/* An export of open orders seldom says what each machine is set up for, or that a job is on its
 * way. So a first set-up or transport that the old plan did not need is no news, and nor is what it
 * holds up. */
bool js_has_news(const js_order_book *book, const js_plan_step *steps,
                 const js_scheduled *const *rows, const js_placement *followed, uint32_t *latest) {
    double tolerance = js_old_time_tolerance(book);
    bool has_news = false;
    for (size_t at = 0; at < book->instance.operation_count; at++) {
        has_news |= (rows[at] != NULL) == book->tasks[at].is_cancelled;
    }
    memset(latest, 0xFF, book->instance.machine_count * sizeof *latest);
    for (const js_plan_step *step = steps; !has_news && step < steps + book->step_count; step++) {
        uint32_t at = step->operation;
        uint32_t before = latest[step->machine];
        bool is_held_up =
            before != JS_NO_OPERATION && delay_of(book, rows[before], &followed[before]) > 0;
        JS_EACH_PREDECESSOR(other, book, at) {
            is_held_up |= delay_of(book, rows[*other], &followed[*other]) > 0;
        }
        const js_task *task = &book->tasks[at];
        bool is_first_of_job = at == book->instance.jobs[task->job].first_operation;
        double excused = (before == JS_NO_OPERATION ? followed[at].setup : 0) +
                         (is_first_of_job && !task->is_started
                              ? js_shop_transport(&book->shop, task->place, step->machine)
                              : 0);
        has_news = has_own_news(book, *step, rows[at]) ||
                   (!is_held_up && delay_of(book, rows[at], &followed[at]) > excused + tolerance);
        latest[step->machine] = at;
    }
    return has_news;
}

/* What a dispatcher says: its decisions, and how things stand. */
#include "dispatch/dispatcher.h"

#include <math.h>

size_t js_dispatcher_decide(jitshop_dispatcher *dispatcher, const jitshop_decision **decisions) {
    js_floor *f = &dispatcher->floor;
    size_t count = js_floor_decide(f);
    for (size_t i = 0; i < count; i++) {
        uint32_t job = f->decisions[i].job;
        dispatcher->decisions[i] =
            (jitshop_decision){f->decisions[i].starts ? JITSHOP_START : JITSHOP_ROUTE,
                               js_roster_id(&dispatcher->roster, job), f->jobs[job].done + 1,
                               js_dispatcher_machine_name(dispatcher, f->jobs[job].machine)};
    }
    *decisions = dispatcher->decisions;
    return count;
}

double js_dispatcher_wake_time(const jitshop_dispatcher *dispatcher) {
    double wake = js_floor_wake_time(&dispatcher->floor);
    double time = wake + dispatcher->start;
    /* An event at this time must not fall short by rounding. */
    while (time - dispatcher->start < wake) {
        time = nextafter(time, INFINITY);
    }
    return fmax(time, dispatcher->told_time);
}

jitshop_job_status js_dispatcher_job(const jitshop_dispatcher *dispatcher, const char *job) {
    static const jitshop_job_stage stages[] = {[JS_WAITING] = JITSHOP_JOB_WAITING,
                                               [JS_QUEUED] = JITSHOP_JOB_QUEUED,
                                               [JS_RUNNING] = JITSHOP_JOB_RUNNING,
                                               [JS_MOVING] = JITSHOP_JOB_MOVING};
    uint32_t number = job ? js_roster_find(&dispatcher->roster, job) : JS_NO_JOB;
    if (number == JS_NO_JOB) {
        return (jitshop_job_status){JITSHOP_JOB_ABSENT, 0, NULL};
    }
    const js_live_job *record = &dispatcher->roster.jobs[number];
    bool placed = record->stage != JS_WAITING;
    return (jitshop_job_status){stages[record->stage], record->done + 1,
                                placed ? js_dispatcher_machine_name(dispatcher, record->machine)
                                       : NULL};
}

jitshop_machine_status js_dispatcher_machine(const jitshop_dispatcher *dispatcher, size_t index) {
    const jitshop_dispatcher *d = dispatcher;
    const js_floor *f = &d->floor;
    if (index >= f->machine_count) {
        return (jitshop_machine_status){0};
    }
    const js_machine *machine = &f->shop.view.machines[index];
    return (jitshop_machine_status){
        .name = js_dispatcher_machine_name(d, (uint32_t)index),
        .down = f->down[index],
        .closed = js_next_open(d->plant->machines[index].hours, f->now).from > f->now,
        .running = js_dispatcher_id_of(d, machine->running),
        .advised = js_roster_id(&d->roster, f->stations[index].advised),
        .family = js_plant_family_name(d->plant, f->stations[index].family),
        .queued = machine->queued,
        .work = js_floor_work(f, (uint32_t)index),
    };
}

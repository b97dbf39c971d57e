/* What a dispatcher says: its decisions, and how things stand. */
#include "dispatch/dispatcher.h"

#include <math.h>

size_t js_dispatcher_decide(jitshop_dispatcher *d, const jitshop_decision **decisions) {
    static const jitshop_action actions[] = {[JS_ROUTE] = JITSHOP_ROUTE,
                                             [JS_START] = JITSHOP_START,
                                             [JS_PAUSE] = JITSHOP_PAUSE,
                                             [JS_RESUME] = JITSHOP_RESUME};
    js_shop_state *state = &d->state;
    size_t count = js_dispatcher_run_pass(d);
    for (size_t i = 0; i < count; i++) {
        js_decision made = state->decisions[i];
        bool is_running = made.action == JS_PAUSE || made.action == JS_RESUME;
        uint32_t machine = is_running ? made.machine : state->jobs[made.job].machine;
        d->decisions[i] = (jitshop_decision){
            actions[made.action], js_job_table_id(&d->job_table, made.job),
            is_running ? js_dispatcher_number_of(d, js_machine_at(state, machine)->running)
                       : state->jobs[made.job].done + 1,
            js_dispatcher_machine_name(d, machine)};
    }
    *decisions = d->decisions;
    return count;
}

double js_dispatcher_wake_time(const jitshop_dispatcher *d) {
    double wake = js_state_wake_time(&d->state);
    double time = wake + d->start;
    /* An event at this time must not fall short by rounding. */
    while (time - d->start < wake) {
        time = nextafter(time, INFINITY);
    }
    return fmax(time, d->told_time);
}

jitshop_job_status js_dispatcher_job(const jitshop_dispatcher *d, const char *job) {
    static const jitshop_job_stage stages[] = {
        [JS_WAITING] = JITSHOP_JOB_WAITING, [JS_QUEUED] = JITSHOP_JOB_QUEUED,
        [JS_RUNNING] = JITSHOP_JOB_RUNNING, [JS_MOVING] = JITSHOP_JOB_MOVING,
        [JS_SHARED] = JITSHOP_JOB_WAITING,  [JS_RESTING] = JITSHOP_JOB_WAITING,
        [JS_HELD] = JITSHOP_JOB_WAITING};
    uint32_t number = job ? js_dispatcher_find_job(d, job) : JS_NO_JOB;
    if (number == JS_NO_JOB) {
        return (jitshop_job_status){JITSHOP_JOB_ABSENT, 0, NULL};
    }
    const js_live_job *record = &d->state.jobs[number];
    bool placed = stages[record->stage] != JITSHOP_JOB_WAITING;
    return (jitshop_job_status){stages[record->stage], record->done + 1,
                                placed ? js_dispatcher_machine_name(d, record->machine) : NULL};
}

jitshop_machine_status js_dispatcher_machine(const jitshop_dispatcher *d, size_t index) {
    const js_shop_state *state = &d->state;
    if (index >= state->machine_count) {
        return (jitshop_machine_status){0};
    }
    const js_machine *machine = js_machine_at(state, (uint32_t)index);
    size_t queued = machine->queued;
    for (size_t place = 0; state->pulls && place < machine->queued; place++) {
        queued -= js_dispatcher_is_shared(d, &machine->queue[place]);
    }
    return (jitshop_machine_status){
        .name = js_dispatcher_machine_name(d, (uint32_t)index),
        .down = state->down[index],
        .closed = js_next_open(d->shop->machines[index].hours, state->now).from > state->now,
        .running = js_dispatcher_id_of(d, machine->running),
        .advised = js_job_table_id(&d->job_table, machine->advised),
        .family = js_shop_family_name(d->shop, machine->family),
        .queued = queued,
        .work = js_state_work(state, (uint32_t)index),
    };
}

const char *js_dispatcher_member(const jitshop_dispatcher *d, uint32_t machine, size_t index) {
    const js_holding *h = d->state.resources ? &d->state.resources->holdings[machine] : NULL;
    for (size_t i = 0; h && i < h->needs.count; i++) {
        if (h->members[i] != JS_NO_MEMBER) {
            if (index == 0) {
                return d->shop->members[h->members[i]].name;
            }
            index--;
        }
    }
    return NULL;
}

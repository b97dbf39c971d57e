/* Each handler checks all before it moves the clock or anything else. */
#include "base/number.h"
#include "dispatch/dispatcher.h"

#include "sim/state/batches.h"
#include <math.h>

static bool find_job(const jitshop_dispatcher *d, const jitshop_event *event, uint32_t *job,
                     js_error *error) {
    *job = event->job ? js_dispatcher_find_job(d, event->job) : JS_NO_JOB;
    return *job != JS_NO_JOB ||
           (js_check_name(event->job, "job", error) &&
            JS_FAIL_INPUT(error,
                          "job '%.64s' is not in the shop: it was never released, or has left",
                          event->job));
}

static bool check_operation(const jitshop_dispatcher *d, const jitshop_event *event, uint32_t job,
                            js_error *error) {
    size_t present = d->state.jobs[job].done + 1;
    return event->operation == 0 || event->operation == present ||
           JS_FAIL_INPUT(error, "job '%.64s' is at operation %zu, not %zu",
                         js_job_table_id(&d->job_table, job), present, event->operation);
}

static bool fail_as_running(const jitshop_dispatcher *d, uint32_t job, uint32_t machine,
                            js_error *error) {
    return JS_FAIL_INPUT(error, "job '%.64s' is running on machine '%.64s'",
                         js_job_table_id(&d->job_table, job),
                         js_dispatcher_machine_name(d, machine));
}

static bool on_released(jitshop_dispatcher *d, const jitshop_event *event,
                        const js_job_details *details, js_error *error) {
    if (!(fabs(event->due) <= JS_MAX_TIME)) {
        return JS_FAIL_INPUT(error, "the due date must be from -1e15 to 1e15");
    }
    jitshop_event weighed = *event;
    weighed.weight = event->weight != 0 || event->weightless ? event->weight : 1;
    js_job_details timed = details ? *details : (js_job_details){0};
    timed.origin = d->start;
    uint32_t job = js_dispatcher_admit(d, &weighed, &timed, event->time - d->start - event->age,
                                       event->due - d->start, error);
    if (job == JS_NO_JOB) {
        return false;
    }
    js_dispatcher_advance(d, event->time);
    js_state_admit(&d->state, job);
    return true;
}

static bool on_started(jitshop_dispatcher *d, const jitshop_event *event, js_error *error) {
    uint32_t job = 0;
    uint32_t machine = 0;
    if (!find_job(d, event, &job, error) || !check_operation(d, event, job, error) ||
        !js_dispatcher_find_machine(d, event->machine, &machine, error)) {
        return false;
    }
    if (d->state.jobs[job].stage == JS_RUNNING) {
        return fail_as_running(d, job, d->state.jobs[job].machine, error);
    }
    const js_candidate *chosen =
        js_state_candidate(&d->state, js_state_operation(&d->state, job), machine);
    if (!chosen) {
        return JS_FAIL_INPUT(error, "machine '%.64s' cannot do operation %u of job '%.64s'",
                             event->machine, d->state.jobs[job].done + 1, event->job);
    }
    if (d->state.down[machine]) {
        return JS_FAIL_INPUT(error, "machine '%.64s' is down", event->machine);
    }
    bool runs_batches = d->shop->machines[machine].capacity > 0;
    if (js_job_running_on(&d->state, machine) != JS_NO_JOB &&
        !(runs_batches && js_fits(js_size_of(&d->state, job), js_batch_room(&d->state, machine)) &&
          js_machine_at(&d->state, machine)->running ==
              js_state_operation(&d->state, js_job_running_on(&d->state, machine)))) {
        return fail_as_running(d, js_job_running_on(&d->state, machine), machine, error);
    }
    js_dispatcher_advance(d, event->time);
    js_state_start(&d->state, job, chosen, event->age);
    return true;
}

static bool check_running(const jitshop_dispatcher *d, uint32_t job, js_error *error) {
    const js_live_job *record = &d->state.jobs[job];
    return record->stage == JS_RUNNING ||
           JS_FAIL_INPUT(error, "operation %u of job '%.64s' has not started", record->done + 1,
                         js_job_table_id(&d->job_table, job));
}

/* The machine of the job's earliest operation that it has gone on from and that fits the event. */
static uint32_t find_overlapped(const jitshop_dispatcher *d, const jitshop_event *event,
                                uint32_t job, uint32_t named) {
    uint32_t found = JS_NO_MACHINE;
    size_t earliest = d->state.jobs[job].done + 1;
    for (uint32_t i = 0; d->state.ties[job].overlapped > 0 && i < d->state.machine_count; i++) {
        size_t number = js_job_running_on(&d->state, i) == job
                            ? js_dispatcher_number_of(d, js_machine_at(&d->state, i)->running)
                            : SIZE_MAX;
        if (number < earliest && (!event->machine || i == named) &&
            (event->operation == 0 || event->operation == number)) {
            earliest = number;
            found = i;
        }
    }
    return found;
}

static bool on_finished(jitshop_dispatcher *d, const jitshop_event *event, js_error *error) {
    uint32_t machine = 0;
    if (event->machine && !js_dispatcher_find_machine(d, event->machine, &machine, error)) {
        return false;
    }
    bool ends_all = event->machine && !event->job;
    uint32_t job = js_job_running_on(&d->state, machine);
    if (ends_all && job == JS_NO_JOB) {
        return JS_FAIL_INPUT(error, "nothing is running on machine '%.64s'", event->machine);
    }
    if (!ends_all && !find_job(d, event, &job, error)) {
        return false;
    }
    uint32_t at = find_overlapped(d, event, job, machine);
    if (at == JS_NO_MACHINE) {
        at = d->state.jobs[job].machine;
        bool fits = check_running(d, job, error) &&
                    (!event->machine || at == machine || fail_as_running(d, job, at, error)) &&
                    check_operation(d, event, job, error);
        if (!fits) {
            return false;
        }
    }
    js_dispatcher_advance(d, event->time);
    for (; job != JS_NO_JOB; job = ends_all ? js_job_running_on(&d->state, at) : JS_NO_JOB) {
        js_state_finish(&d->state, job, at);
    }
    return true;
}

static bool on_transferred(jitshop_dispatcher *d, const jitshop_event *event, js_error *error) {
    uint32_t job = 0;
    if (!find_job(d, event, &job, error) || !check_operation(d, event, job, error) ||
        !check_running(d, job, error)) {
        return false;
    }
    uint32_t machine = d->state.jobs[job].machine;
    if (js_state_operation(&d->state, job)->operations_left == 1) {
        return JS_FAIL_INPUT(error, "job '%.64s' has no next operation", event->job);
    }
    if (d->shop->machines[machine].capacity > 0 || js_job_running_on(&d->state, machine) != job ||
        js_next_in_batch(&d->state, job) != JS_NO_JOB) {
        return JS_FAIL_INPUT(error, "job '%.64s' is in a batch, which it leaves whole", event->job);
    }
    js_dispatcher_advance(d, event->time);
    js_state_transfer(&d->state, job);
    return true;
}

static bool on_cancelled(jitshop_dispatcher *d, const jitshop_event *event, js_error *error) {
    uint32_t job = 0;
    if (!find_job(d, event, &job, error)) {
        return false;
    }
    js_dispatcher_advance(d, event->time);
    js_state_cancel(&d->state, job);
    return true;
}

static bool on_material(jitshop_dispatcher *d, const jitshop_event *event, js_error *error) {
    uint32_t job = 0;
    if (!find_job(d, event, &job, error)) {
        return false;
    }
    const js_operation *present = js_state_operation(&d->state, job);
    size_t done = d->state.jobs[job].done;
    size_t number = event->operation > 0 ? event->operation : done + 1;
    if (number > done + present->operations_left) {
        return JS_FAIL_INPUT(error, "job '%.64s' has no operation %zu", event->job, number);
    }
    if (number <= done + (d->state.jobs[job].stage == JS_RUNNING)) {
        return JS_FAIL_INPUT(error, "operation %zu of job '%.64s' has started already", number,
                             event->job);
    }
    if (!(fabs(event->due) <= JS_MAX_TIME)) {
        return JS_FAIL_INPUT(error, "the earliest start must be from -1e15 to 1e15");
    }
    js_dispatcher_advance(d, event->time);
    size_t at = (size_t)(present - d->state.queues.operations) + (number - done - 1);
    d->job_table.instance->constraints->operations[at].available =
        event->due > event->time ? event->due - d->start : NAN;
    if (number == done + 1) {
        js_state_follow_earliest_start(&d->state, job);
    }
    return true;
}

static bool on_down_or_up(jitshop_dispatcher *d, const jitshop_event *event, js_error *error) {
    bool down = event->kind == JITSHOP_MACHINE_DOWN;
    uint32_t number = 0;
    if (!js_dispatcher_find_machine(d, event->machine, &number, error)) {
        return false;
    }
    if (d->state.down[number] == down) {
        return JS_FAIL_INPUT(error, "machine '%.64s' is %s already", event->machine,
                             down ? "down" : "up");
    }
    js_dispatcher_advance(d, event->time);
    js_state_set_down(&d->state, number, down, event->keep_queue);
    return true;
}

bool js_dispatcher_tell(jitshop_dispatcher *d, const jitshop_event *event,
                        const js_job_details *details, js_error *error) {
    if (!(fabs(event->time) <= JS_MAX_TIME)) {
        return JS_FAIL_INPUT(error, "the time must be from -1e15 to 1e15");
    }
    if (event->time < d->told_time) {
        return JS_FAIL_INPUT(error, "the time %s is past: the shop's clock is at %s",
                             js_number_format(event->time).digits,
                             js_number_format(d->told_time).digits);
    }
    if (!(event->age >= 0 && event->age <= JS_MAX_TIME)) {
        return JS_FAIL_INPUT(error, "the age must be from 0 to 1e15");
    }
    if (event->time - d->told_time > d->longest_gap) {
        return JS_FAIL_INPUT(error, "the time %s is more than %s ahead of the shop's clock, at %s",
                             js_number_format(event->time).digits,
                             js_number_format(d->longest_gap).digits,
                             js_number_format(d->told_time).digits);
    }
    switch (event->kind) {
    case JITSHOP_JOB_RELEASED:
        return on_released(d, event, details, error);
    case JITSHOP_LOT_TRANSFERRED:
        return on_transferred(d, event, error);
    case JITSHOP_OPERATION_STARTED:
        return on_started(d, event, error);
    case JITSHOP_OPERATION_FINISHED:
        return on_finished(d, event, error);
    case JITSHOP_MACHINE_DOWN:
    case JITSHOP_MACHINE_UP:
        return on_down_or_up(d, event, error);
    case JITSHOP_JOB_CANCELLED:
        return on_cancelled(d, event, error);
    case JITSHOP_MATERIAL_DUE:
        return on_material(d, event, error);
    case JITSHOP_TIME_PASSED:
        js_dispatcher_advance(d, event->time);
        return true;
    default:
        return JS_FAIL_INPUT(error, "%d is no kind of event", (int)event->kind);
    }
}

#include "dispatch/admit.h"

#include "base/memory.h"

static bool draft_candidate(jitshop_dispatcher *d, const jitshop_candidate *given,
                            js_candidate *candidate, js_error *error) {
    if (!js_floor_find_machine(d, given->machine, &candidate->machine, error)) {
        return false;
    }
    js_station *station = &d->stations[candidate->machine];
    if (station->last_named == d->operations_checked) {
        return JS_FAIL_INPUT(error, "machine '%.64s' is listed twice", given->machine);
    }
    station->last_named = d->operations_checked;
    candidate->time = given->time;
    return (given->time >= 0 && given->time <= JS_MAX_TIME) ||
           JS_FAIL_INPUT(error, "the time on machine '%.64s' must be from 0 to 1e15",
                         given->machine);
}

static bool draft_operation(jitshop_dispatcher *d, const jitshop_operation *operation,
                            js_job_draft *job, js_error *error) {
    if (!operation->candidates || operation->candidate_count == 0) {
        return JS_FAIL_INPUT(error, "it has no machine");
    }
    /* A longer list repeats a machine, and fails there. */
    size_t most = js_min_size(operation->candidate_count, d->machine_count + 1);
    if (!JS_RESERVE(d->candidates, d->candidate_capacity, job->candidate_count + most)) {
        return js_out_of_memory(error);
    }
    d->operations_checked++;
    for (size_t i = 0; i < most; i++) {
        if (!draft_candidate(d, &operation->candidates[i], &d->candidates[job->candidate_count++],
                             error)) {
            return false;
        }
    }
    d->counts[job->operation_count++] = (uint16_t)most;
    return true;
}

static bool draft_job(jitshop_dispatcher *d, const jitshop_event *event, js_job_draft *job,
                      js_error *error) {
    if (!js_check_name(event->job, "job", error)) {
        return false;
    }
    if (js_roster_find(&d->roster, event->job) != JS_NO_JOB) {
        return JS_FAIL_INPUT(error, "job '%.64s' is in the shop already", event->job);
    }
    if (!(event->weight >= 0 && event->weight <= JS_MAX_TIME)) {
        return JS_FAIL_INPUT(error, "the weight of job '%.64s' must be from 0 to 1e15", event->job);
    }
    if (!event->operations || event->operation_count == 0 ||
        event->operation_count > JS_MAX_JOB_OPERATIONS) {
        return JS_FAIL_INPUT(error, "job '%.64s' must have 1 to %d operations", event->job,
                             JS_MAX_JOB_OPERATIONS);
    }
    if (event->done >= event->operation_count) {
        return JS_FAIL_INPUT(error, "no operation is left to do for job '%.64s'", event->job);
    }
    if (!JS_RESERVE(d->counts, d->count_capacity, event->operation_count)) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < event->operation_count; i++) {
        if (!draft_operation(d, &event->operations[i], job, error)) {
            return JS_FAIL_WITHIN(error, "operation %zu of job '%.64s'", i + 1, event->job);
        }
    }
    job->candidates = d->candidates;
    job->counts = d->counts;
    return true;
}

static const js_operation *moved_operation(const js_roster *old, const js_roster *next,
                                           const js_operation *operation) {
    uint32_t job = js_roster_job_of(old, operation);
    return job == JS_NO_JOB ? NULL : js_roster_operation(next, old->jobs[job].moved_to);
}

/* Points all that refers to a job of the old roster at the dispatcher's new one. */
static void follow_jobs(jitshop_dispatcher *d, const js_roster *old) {
    d->shop.operations = d->roster.instance->operations;
    d->shop.candidates = d->roster.instance->candidates;
    for (size_t number = 0; number < d->machine_count; number++) {
        js_machine *machine = &d->shop.view.machines[number];
        machine->running = moved_operation(old, &d->roster, machine->running);
        for (uint32_t place = 0; place < machine->queued; place++) {
            js_waiting *row = &machine->queue[place];
            row->operation = moved_operation(old, &d->roster, row->operation);
            row->ticket = (uint64_t)(row->operation - d->shop.operations) << 32 | place;
        }
        uint32_t *advised = &d->stations[number].advised;
        *advised = *advised == JS_NO_JOB ? JS_NO_JOB : old->jobs[*advised].moved_to;
    }
    for (size_t i = 0; i < d->waiting_count; i++) {
        d->waiting[i] = old->jobs[d->waiting[i]].moved_to;
    }
}

/* A job is in one place at a time, and a queue holds no more than the machine's demand. */
static bool reserve_places(jitshop_dispatcher *d, const js_job_draft *job) {
    const js_instance *instance = d->roster.instance;
    size_t jobs = instance->job_count + 1;
    bool ok = JS_RESERVE(d->waiting, d->waiting_capacity, jobs) &&
              JS_RESERVE(d->decisions, d->decision_capacity, 2 * jobs);
    for (size_t i = 0; ok && i < job->candidate_count; i++) {
        uint32_t number = job->candidates[i].machine;
        ok = JS_RESERVE(d->shop.view.machines[number].queue, d->stations[number].queue_capacity,
                        js_min_size(instance->machine_demand[number] + 1, jobs));
    }
    return ok;
}

uint32_t js_floor_admit(jitshop_dispatcher *d, const jitshop_event *event, double release,
                        double due, js_error *error) {
    js_job_draft job = {.id = event->job, .release = release, .due = due, .weight = event->weight};
    if (!draft_job(d, event, &job, error)) {
        return JS_NO_JOB;
    }
    js_roster old = {0}; /* kept to the end, since the event's id may point into it */
    if (!js_roster_has_room(&d->roster, &job)) {
        js_roster next;
        if (!js_roster_renew(&next, &d->roster, d->machine_count, &job, error)) {
            return JS_NO_JOB;
        }
        old = d->roster;
        d->roster = next;
        follow_jobs(d, &old);
    }
    uint32_t number = reserve_places(d, &job) ? js_roster_add(&d->roster, &job) : JS_NO_JOB;
    if (old.instance) {
        js_roster_destroy(&old);
    }
    if (number == JS_NO_JOB) {
        js_out_of_memory(error);
    } else {
        d->roster.jobs[number].done = (uint32_t)event->done;
    }
    return number;
}

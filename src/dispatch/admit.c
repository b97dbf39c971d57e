/* Lets a new job into a live shop. */
#include "dispatch/dispatcher.h"

#include "base/memory.h"

static bool check_range(double value, double most, const char *what, const char *machine,
                        js_error *error) {
    return (value >= 0 && value <= most) ||
           JS_FAIL_INPUT(error, "the %s on machine '%.64s' must be from 0 to %s", what, machine,
                         most == JS_MAX_TIME ? "1e15" : js_number_format(most).digits);
}

/* Of an operation's number, the greatest that its candidates give counts. */
static bool take_numbers(const js_attributes *given, js_attribute_owner owner, const char *machine,
                         js_attributes *own, js_error *error) {
    JS_EACH_ATTRIBUTE(a) {
        if (js_is_number_of(a, owner) && a->use == JS_IN_EVENTS) {
            double value = JS_VALUE(given, a);
            if (!(isnan(value) && isnan(a->absent)) &&
                !check_range(value, a->most, a->noun, machine, error)) {
                return false;
            }
            JS_VALUE(own, a) = owner == JS_OF_OPERATION ? fmax(JS_VALUE(own, a), value) : value;
        }
    }
    return true;
}

static bool read_family(jitshop_dispatcher *d, const char *name, uint32_t *family,
                        js_error *error) {
    return !name || ((name[0] == '\0' || js_check_name(name, "family", error)) &&
                     js_shop_family(d->shop, name, family, error));
}

static bool read_names(jitshop_dispatcher *d, const jitshop_candidate_details *given,
                       js_attributes *own, js_error *error) {
    own->needs = (js_needs){0};
    return !given || (js_needs_parse(&own->needs, d->shop, given->needs, false, error) &&
                      js_needs_parse(&own->needs, d->shop, given->setup_needs, true, error) &&
                      read_family(d, given->family, &own->family, error));
}

/* A group stands for each of its machines. `own` comes with what the operation's candidates before
 * this one have said, and `index` counts the event's. */
static bool draft_candidate(jitshop_dispatcher *d, const jitshop_candidate *given,
                            const js_job_details *details, size_t index, js_attributes *own,
                            js_job_draft *job, js_error *error) {
    const jitshop_candidate_details *more =
        details->given.candidates ? &details->given.candidates[index] : NULL;
    js_attributes public_numbers = js_no_attributes();
    public_numbers.detail.setup = given->setup;
    public_numbers.constraints.wait_after = more ? more->wait_after : 0;
    const js_attributes *numbers = details->numbers ? &details->numbers[index] : &public_numbers;
    uint32_t only = 0;
    js_machine_list list;
    if (!js_check_name(given->machine, "machine", error) ||
        !take_numbers(numbers, JS_OF_OPERATION, given->machine, own, error) ||
        !read_names(d, more, own, error) ||
        !js_shop_find(d->shop, given->machine, &only, &list, error) ||
        !check_range(given->time, JS_MAX_TIME, "time", given->machine, error) ||
        !take_numbers(numbers, JS_OF_CANDIDATE, given->machine, own, error)) {
        return false;
    }
    if (!JS_RESERVE(d->candidates, d->candidate_capacity, job->candidate_count + list.count) ||
        !JS_RESERVE(d->attributes, d->attribute_capacity, job->candidate_count + list.count)) {
        return js_out_of_memory(error);
    }
    for (const uint32_t *machine = list.machines; machine < list.machines + list.count; machine++) {
        if (d->machine_scratch[*machine].last_named == d->operations_checked) {
            return JS_FAIL_INPUT(error, "machine '%.64s' is listed twice",
                                 js_dispatcher_machine_name(d, *machine));
        }
        d->machine_scratch[*machine].last_named = d->operations_checked;
        if (!js_check_can_run(d->shop, *machine, own->needs, job->size, error)) {
            return false;
        }
        d->attributes[job->candidate_count] = *own;
        d->candidates[job->candidate_count++] = (js_candidate){given->time, *machine};
    }
    return true;
}

static bool draft_operation(jitshop_dispatcher *d, const jitshop_operation *operation,
                            const js_job_details *details, size_t first, js_job_draft *job,
                            js_error *error) {
    if (!operation->candidates || operation->candidate_count == 0) {
        return JS_FAIL_INPUT(error, "it has no machine");
    }
    size_t before = job->candidate_count;
    d->operations_checked++;
    js_attributes own = js_no_attributes();
    own.family = job->detail.family;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        if (!draft_candidate(d, &operation->candidates[i], details, first + i, &own, job, error)) {
            return false;
        }
    }
    d->counts[job->operation_count++] = (uint16_t)(job->candidate_count - before);
    return true;
}

static bool draft_job(jitshop_dispatcher *d, const jitshop_event *event,
                      const js_job_details *details, js_job_draft *job, js_error *error) {
    if (!js_check_name(event->job, "job", error)) {
        return false;
    }
    if (js_job_table_find(&d->job_table, event->job) != JS_NO_JOB) {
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
    job->detail = (js_job_detail){.urgent = event->urgent};
    if (!read_family(d, event->family, &job->detail.family, error)) {
        return false;
    }
    for (size_t i = 0, first = 0; i < event->operation_count; i++) {
        if (!draft_operation(d, &event->operations[i], details, first, job, error)) {
            return JS_FAIL_WITHIN(error, "operation %zu of job '%.64s'", i + 1, event->job);
        }
        first += event->operations[i].candidate_count;
    }
    job->candidates = d->candidates;
    job->attributes = d->attributes;
    job->counts = d->counts;
    return true;
}

static bool check_details(const jitshop_dispatcher *d, const jitshop_job_details *details,
                          js_error *error) {
    for (size_t i = 0; i < details->after_count; i++) {
        const char *part = details->after ? details->after[i] : NULL;
        if (!js_check_name(part, "part", error)) {
            return false;
        }
        if (js_job_table_find(&d->job_table, part) == JS_NO_JOB) {
            return JS_FAIL_INPUT(error,
                                 "the part '%.64s' is not in the shop: release it first, or leave "
                                 "it out if it is complete",
                                 part);
        }
    }
    return (details->size >= 0 && details->size <= JS_MAX_TIME) ||
           JS_FAIL_INPUT(error, "the size must be from 0 to 1e15");
}

/* What the parts get is theirs for good, so it needs no link to an assembly that has left. */
static void link_parts(jitshop_dispatcher *d, uint32_t job, const jitshop_job_details *details) {
    js_instance *instance = d->job_table.instance;
    js_error reserved;
    uint32_t no_cycle = 0;
    for (size_t i = 0; i < details->after_count; i++) {
        js_instance_add_part(instance, job, js_job_table_find(&d->job_table, details->after[i]),
                             &reserved);
    }
    js_instance_pass_due_dates(instance, d->assembly_work, &no_cycle);
    for (size_t i = instance->job_count; i-- > 0;) {
        const js_operation *first = &instance->operations[instance->jobs[i].first_operation];
        js_job_constraints *own = &instance->constraints->jobs[i];
        instance->planned->jobs = own->due != first->due ? i : instance->planned->jobs;
        own->due = first->due;
        own->weight = first->weight;
    }
}

static const js_operation *moved_operation(const js_shop_state *state, const js_job_table *old,
                                           const js_operation *operation) {
    if (!operation) {
        return NULL;
    }
    uint32_t job = old->instance->job_of_operation[operation - old->instance->operations];
    const js_operation *first =
        &state->queues
             .operations[state->instance->jobs[old->entries[job].moved_to].first_operation];
    return first + (first->operations_left - operation->operations_left);
}

static void renumber(uint32_t *jobs, size_t count, const js_job_table *old) {
    for (size_t i = 0; i < count; i++) {
        jobs[i] = jobs[i] == JS_NO_JOB ? JS_NO_JOB : old->entries[jobs[i]].moved_to;
    }
}

/* Points all that refers to a job of the old job table at the dispatcher's new one. */
static void follow_jobs(jitshop_dispatcher *d, const js_job_table *old) {
    js_shop_state *state = &d->state;
    js_dispatcher_use_job_table(d);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_machine *machine = js_machine_at(state, number);
        machine->running = moved_operation(state, old, machine->running);
        for (uint32_t place = 0; place < machine->queued; place++) {
            js_waiting *row = &machine->queue[place];
            row->operation = moved_operation(state, old, row->operation);
            row->ticket = (uint64_t)(row->operation - state->queues.operations) << 32 | place;
        }
        renumber(&machine->advised, 1, old);
    }
    renumber(state->waiting, state->waiting_count, old);
    for (size_t i = 0; i < state->moving_count; i++) {
        js_transport *transport = &state->transports[state->first_moving + i];
        transport->operation = moved_operation(state, old, transport->operation);
        renumber(&transport->job, 1, old);
    }
}

/* A job is in one place at a time, and a queue holds no more than the machine's demand. */
static bool reserve_places(jitshop_dispatcher *d, const js_job_draft *job, size_t parts) {
    const js_instance *instance = d->job_table.instance;
    js_constraints *c = instance->constraints;
    size_t jobs = instance->job_count + 1;
    bool ok = js_dispatcher_reserve_families(d, d->shop) &&
              (parts == 0 || (JS_RESERVE(c->links, c->link_capacity, c->link_count + parts) &&
                              JS_RESERVE(d->assembly_work, d->assembly_work_capacity, 2 * jobs))) &&
              JS_RESERVE(d->state.waiting, d->waiting_capacity, jobs) &&
              JS_RESERVE(d->state.transports, d->state.transport_capacity, jobs + 2) &&
              JS_RESERVE(d->state.decisions, d->state_decision_capacity,
                         2 * jobs + d->state.machine_count) &&
              JS_RESERVE(d->decisions, d->decision_capacity, 2 * jobs + d->state.machine_count);
    for (size_t i = 0; ok && i < job->candidate_count; i++) {
        uint32_t number = job->candidates[i].machine;
        ok = JS_RESERVE(js_machine_at(&d->state, number)->queue,
                        d->machine_scratch[number].queue_capacity,
                        js_min_size(instance->machine_demand[number] + 1, jobs));
    }
    return ok;
}

uint32_t js_dispatcher_admit(jitshop_dispatcher *d, const jitshop_event *event,
                             const js_job_details *details, double release, double due,
                             js_error *error) {
    static const js_job_details none;
    details = details ? details : &none;
    js_job_draft job = {.id = event->job,
                        .release = release,
                        .due = due,
                        .weight = event->weight,
                        .size = details->given.size > 0 ? details->given.size : 1};
    if (!check_details(d, &details->given, error) || !draft_job(d, event, details, &job, error)) {
        return JS_NO_JOB;
    }
    js_job_table old = {0}; /* kept to the end, since the event's id may point into it */
    if (!js_job_table_has_room(&d->job_table, &job)) {
        js_job_table next;
        if (!js_job_table_renew(&next, &d->job_table, d->shop, &job, error)) {
            return JS_NO_JOB;
        }
        old = d->job_table;
        d->job_table = next;
        follow_jobs(d, &old);
    }
    uint32_t number = reserve_places(d, &job, details->given.after_count)
                          ? js_job_table_add(&d->job_table, &job)
                          : JS_NO_JOB;
    if (number != JS_NO_JOB && details->given.after_count > 0) {
        link_parts(d, number, &details->given);
    }
    js_instance_plan_outlooks(d->job_table.instance);
    if (old.instance) {
        js_job_table_destroy(&old);
        js_dispatcher_drop_families(d);
    }
    if (number == JS_NO_JOB) {
        js_out_of_memory(error);
    } else {
        d->job_table.jobs[number].done = (uint32_t)event->done;
    }
    return number;
}

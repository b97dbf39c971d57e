/* Lets a new job into a live shop. */
#include "dispatch/dispatcher.h"

#include "problem/instance/waits.h"
#include "sim/copy/layout.h"

static bool check_range(double value, double most, const char *what, const char *machine,
                        js_error *error) {
    return (value >= 0 && value <= most) ||
           JS_FAIL_INPUT(error, "the %s on machine '%.64s' must be from 0 to %s", what, machine,
                         most == JS_MAX_TIME ? "1e15" : js_number_format(most).digits);
}

static bool check_number(const js_attribute *a, double value, const char *machine,
                         js_error *error) {
    if (a->kind != JS_MOMENT) {
        return check_range(value, a->most, a->noun, machine, error);
    }
    return fabs(value) <= a->most ||
           JS_FAIL_INPUT(error, "the %s on machine '%.64s' must be from -1e15 to 1e15", a->noun,
                         machine);
}

/* Of an operation's number, the greatest that its candidates give counts. */
static bool take_numbers(const js_attributes *given, js_attribute_owner owner, const char *machine,
                         js_attributes *own, js_error *error) {
    JS_EACH_ATTRIBUTE(a) {
        if (js_is_number_of(a, owner) && a->use == JS_IN_EVENTS) {
            double value = JS_VALUE(given, a);
            if (!(isnan(value) && isnan(a->absent)) && !check_number(a, value, machine, error)) {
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
        !js_dispatcher_find(d, given->machine, &only, &list, error) ||
        !check_range(given->time, JS_MAX_TIME, "time", given->machine, error) ||
        !take_numbers(numbers, JS_OF_CANDIDATE, given->machine, own, error)) {
        return false;
    }
    if (!JS_RESERVE(d->candidates, d->candidate_capacity, job->candidate_count + list.count) ||
        !JS_RESERVE(d->attributes, d->attribute_capacity, job->candidate_count + list.count)) {
        return js_out_of_memory(error);
    }
    for (const uint32_t *machine = list.machines; machine < list.machines + list.count; machine++) {
        if (d->last_named[*machine] == d->operations_checked) {
            return JS_FAIL_INPUT(error, "machine '%.64s' is listed twice",
                                 js_dispatcher_machine_name(d, *machine));
        }
        d->last_named[*machine] = d->operations_checked;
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
    if (d->shop->timeline.unit == 0 && js_attribute_features(&own) & JS_HAS_WORKING_DAYS) {
        return JS_FAIL_INPUT(error, JS_DAYS_NEED_UNIT);
    }
    if (js_is_pinned(&own.constraints) && job->candidate_count > before + 1) {
        return JS_FAIL_INPUT(error, "it has 'pinned_at', so it must name just one machine");
    }
    /* The last candidate has the operation's numbers. */
    js_operation_constraints *all = &d->attributes[job->candidate_count - 1].constraints;
    all->available -= details->origin;
    all->pinned -= details->origin;
    d->counts[job->operation_count++] = (uint16_t)(job->candidate_count - before);
    return true;
}

/* Before any room is made for them. A name that the shop lacks is refused later. */
static bool check_candidate_count(const jitshop_dispatcher *d, const jitshop_event *event,
                                  js_error *error) {
    enum { MOST_CANDIDATES = 10000000 };
    const js_interner *groups = &d->shop->group_names;
    size_t count = 0;
    for (size_t i = 0; i < event->operation_count; i++) {
        const jitshop_operation *operation = &event->operations[i];
        for (size_t k = 0; operation->candidates && k < operation->candidate_count; k++) {
            const char *name = operation->candidates[k].machine;
            size_t group = name ? js_interner_find(groups, name, strlen(name)) : JS_NOT_FOUND;
            count += group == JS_NOT_FOUND ? 1 : d->shop->groups[group].count;
        }
    }
    return count <= MOST_CANDIDATES ||
           JS_FAIL_INPUT(error, "a job may have %d candidates at most, and job '%.64s' has %zu",
                         MOST_CANDIDATES, event->job, count);
}

static bool draft_job(jitshop_dispatcher *d, const jitshop_event *event,
                      const js_job_details *details, js_job_draft *job, js_error *error) {
    if (!js_check_name(event->job, "job", error)) {
        return false;
    }
    if (js_dispatcher_find_job(d, event->job) != JS_NO_JOB) {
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
    if (!check_candidate_count(d, event, error) ||
        !read_family(d, event->family, &job->detail.family, error)) {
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
        if (js_dispatcher_find_job(d, part) == JS_NO_JOB) {
            return JS_FAIL_INPUT(error,
                                 "the part '%.64s' is not in the shop: release it first, or leave "
                                 "it out if it is complete",
                                 part);
        }
    }
    return (details->size >= 0 && details->size <= JS_MAX_TIME) ||
           JS_FAIL_INPUT(error, "the size must be from 0 to 1e15");
}

static void link_parts(jitshop_dispatcher *d, uint32_t job, const jitshop_job_details *details) {
    js_instance *instance = d->job_table.instance;
    js_error reserved;
    for (size_t i = 0; i < details->after_count; i++) {
        js_instance_add_part(instance, job, js_dispatcher_find_job(d, details->after[i]),
                             &reserved);
    }
    /* Another shop's working days may have changed what the earlier assemblies pass down. */
    for (uint32_t assembly = d->has_linked ? job : 0; assembly <= job; assembly++) {
        js_unpassed_add(d->job_table.unpassed, instance, assembly);
    }
    d->has_linked = true;
}

/* Moves the jobs that are still there to a new job table, and gives the old one to the caller. */
static bool renew_job_table(jitshop_dispatcher *d, const js_job_draft *job, js_job_table *old,
                            js_error *error) {
    js_job_moves moves = {.from = d->job_table.instance};
    js_job_table next = {0};
    js_job_table_settle(&d->job_table);
    bool ok = js_state_list_jobs(&d->state, &moves, error) &&
              js_job_table_renew(&next, &d->job_table, &moves, d->shop, job, error) &&
              js_dispatcher_lay_out(d, &next, &moves, d->shop, error);
    free(moves.items);
    if (!ok) {
        js_job_table_destroy(&next);
        return false;
    }
    *old = d->job_table;
    d->job_table = next;
    return true;
}

/* A job takes one row at most of each queue. */
static bool reserve_places(jitshop_dispatcher *d, const js_job_draft *job, size_t parts) {
    const js_instance *instance = d->job_table.instance;
    js_constraints *c = instance->constraints;
    size_t jobs = instance->job_count + 1;
    bool has_room = d->shop->family_names.count < d->state.room.families;
    for (size_t i = 0; i < job->candidate_count; i++) {
        uint32_t number = job->candidates[i].machine;
        has_room &= js_machine_at(&d->state, number)->queue_room >=
                    js_min_size(instance->machine_demand[number] + 1, jobs);
    }
    js_error only_memory;
    return (has_room || js_dispatcher_lay_out(d, &d->job_table, NULL, d->shop, &only_memory)) &&
           (parts == 0 || JS_RESERVE(c->links, c->link_capacity, c->link_count + parts));
}

uint32_t js_dispatcher_admit(jitshop_dispatcher *d, const jitshop_event *event,
                             const js_job_details *details, double release, double due,
                             js_error *error) {
    js_job_draft job = {.id = event->job,
                        .release = release,
                        .due = due,
                        .weight = event->weight,
                        .size = details->given.size > 0 ? details->given.size : 1};
    if (!check_details(d, &details->given, error) || !draft_job(d, event, details, &job, error)) {
        return JS_NO_JOB;
    }
    js_job_table old = {0}; /* kept to the end, since the event's id may point into it */
    if (!js_job_table_has_room(&d->job_table, &job) && !renew_job_table(d, &job, &old, error)) {
        return JS_NO_JOB;
    }
    uint32_t number = reserve_places(d, &job, details->given.after_count)
                          ? js_job_table_add(&d->job_table, &job)
                          : JS_NO_JOB;
    if (number == JS_NO_JOB) {
        js_out_of_memory(error);
    } else {
        js_shop_state *state = &d->state;
        state->jobs[js_state_next_job(state)] = (js_live_job){.stage = JS_WAITING,
                                                              .done = (uint32_t)event->done,
                                                              .machine = state->machine_count,
                                                              .place = JS_NO_MACHINE};
    }
    if (number != JS_NO_JOB && details->given.after_count > 0) {
        link_parts(d, number, &details->given);
    }
    js_instance_plan_outlooks(d->job_table.instance);
    if (old.instance) {
        js_job_table_destroy(&old);
        js_dispatcher_drop_families(d);
    }
    return number;
}

/* Jobs come back as waiting, and machines then claim those that they hold. Whatever the file
 * says, every job ends up in one place where it can be. */
#include "base/memory.h"
#include "dispatch/dispatcher.h"
#include "dispatch/job_json.h"
#include "dispatch/shop_file.h"
#include "dispatch/state.h"
#include "dispatch/state_constraints.h"
#include "format/json.h"
#include "sim/state/batches.h"
#include "sim/state/resources.h"

#include <math.h>
#include <string.h>

typedef bool item_reader(jitshop_dispatcher *d, js_json item, js_error *error);

/* Any fault of a job or a machine, also one that the dispatcher finds, gets that entry's line. */
static js_json without_place(js_json value) {
    value.document = NULL;
    return value;
}

static bool read_each(jitshop_dispatcher *d, js_json list, item_reader *read, js_error *error) {
    JS_JSON_EACH(item, list) {
        if (!read(d, without_place(item), error)) {
            return js_json_fail_at(item, error);
        }
    }
    return true;
}

static const char *string_in(js_json object, const char *key) {
    return js_json_string(js_json_member(object, key));
}

/* Leaves *machine alone when the member is absent. */
static bool read_machine_name(const jitshop_dispatcher *d, js_json object, const char *key,
                              uint32_t *machine, js_error *error) {
    const char *name = string_in(object, key);
    return !name || js_dispatcher_find_machine(d, name, machine, error);
}

static bool read_transport(jitshop_dispatcher *d, js_json item, uint32_t job, js_error *error) {
    js_shop_state *state = &d->state;
    uint32_t goal = JS_NO_MACHINE;
    double arrival = 0;
    if (!read_machine_name(d, item, "place", &state->jobs[job].place, error) ||
        !read_machine_name(d, item, "bound_for", &goal, error) ||
        !js_read_number_member(item, "arrival", goal != JS_NO_MACHINE, &arrival, error)) {
        return false;
    }
    const js_candidate *candidate = js_state_candidate(state, js_state_operation(state, job), goal);
    if (candidate) {
        js_state_send(state, job, candidate, arrival);
    }
    return candidate || goal == JS_NO_MACHINE ||
           JS_FAIL_INPUT(error, "this job is bound for a machine that cannot do it");
}

static bool read_sharing(jitshop_dispatcher *d, js_json item, uint32_t job, js_error *error) {
    double ready = NAN;
    if (!js_read_number_member(item, "shared_since", false, &ready, error)) {
        return false;
    }
    if (isnan(ready)) {
        return true;
    }
    if (ready > d->state.now) {
        return JS_FAIL_INPUT(error, "'shared_since' is in the future");
    }
    if (d->state.jobs[job].stage != JS_WAITING) {
        return JS_FAIL_INPUT(error, "give 'shared_since' or 'bound_for', not both");
    }
    js_state_restore_share(&d->state, job, ready);
    return true;
}

static bool read_job(jitshop_dispatcher *d, js_json item, js_error *error) {
    jitshop_event event = {.job = string_in(item, "job"), .family = string_in(item, "family")};
    js_pool route = {0};
    js_job_details details;
    double release = 0;
    uint32_t left = d->state.machine_count;
    bool ok = js_read_number_member(item, "release", true, &release, error) &&
              js_read_number_member(item, "due", true, &event.due, error) &&
              js_read_number_member(item, "weight", true, &event.weight, error) &&
              js_read_count_member(item, "done", 0, &event.done, error) &&
              js_job_route_read(item, &(js_timeline){0}, &event, &details, &route, error) &&
              js_read_switch_member(item, "urgent", &event.urgent, error) &&
              read_machine_name(d, item, "left", &left, error) &&
              (release <= d->state.now || JS_FAIL_INPUT(error, "'release' is in the future"));
    event.done -= ok && js_is_saved_as_complete(item);
    uint32_t job =
        ok ? js_dispatcher_admit(d, &event, &details, release, event.due, error) : JS_NO_JOB;
    js_pool_destroy(&route);
    if (job == JS_NO_JOB) {
        return false;
    }
    d->state.jobs[job].machine = left;
    return read_transport(d, item, job, error) && read_sharing(d, item, job, error);
}

static bool is_unclaimed(const jitshop_dispatcher *d, uint32_t job, uint32_t machine,
                         bool may_share) {
    js_stage stage = d->state.jobs[job].stage;
    return stage == JS_WAITING ||
           (may_share && stage == JS_SHARED && !js_state_has_row(&d->state, job, machine));
}

/* Finds a job that this machine can do, and that no other has for itself. */
static const js_candidate *claim(const jitshop_dispatcher *d, const char *id, uint32_t machine,
                                 bool may_share, uint32_t *job, js_error *error) {
    *job = id ? js_dispatcher_find_job(d, id) : JS_NO_JOB;
    const char *fault = "is not among the jobs";
    const js_candidate *candidate = NULL;
    if (*job != JS_NO_JOB && !is_unclaimed(d, *job, machine, may_share)) {
        fault = "is in two places";
    } else if (*job != JS_NO_JOB) {
        fault = "is at a machine that cannot do it";
        candidate = js_state_candidate(&d->state, js_state_operation(&d->state, *job), machine);
    }
    if (!candidate) {
        js_error_set(error, JS_ERROR_INPUT, "job '%.64s' %s", id ? id : "", fault);
    }
    return candidate;
}

static bool read_queue(jitshop_dispatcher *d, js_json item, uint32_t number, js_error *error) {
    js_json queue = js_json_member(item, "queue");
    if (!js_json_is_list(queue)) {
        return JS_FAIL_INPUT(error, "'queue' must be a list");
    }
    JS_JSON_EACH(row, queue) {
        uint32_t job = 0;
        double joined = 0;
        const js_candidate *candidate = claim(d, string_in(row, "job"), number, true, &job, error);
        if (!candidate || !js_read_number_member(row, "joined", true, &joined, error)) {
            return false;
        }
        if (d->state.jobs[job].stage == JS_SHARED) {
            js_state_restore_shared_row(&d->state, job, candidate, joined);
        } else {
            js_state_enqueue(&d->state, job, candidate, joined);
        }
    }
    return true;
}

/* An operation that its job has gone on from. */
static bool read_overlapped(jitshop_dispatcher *d, const char *id, size_t operation,
                            uint32_t number, js_error *error) {
    uint32_t job = js_dispatcher_find_job(d, id);
    uint32_t done = job == JS_NO_JOB ? 0 : d->state.jobs[job].done;
    const js_operation *running =
        operation <= done ? js_state_operation(&d->state, job) - (done + 1 - operation) : NULL;
    if (!running || !js_state_candidate(&d->state, running, number)) {
        return JS_FAIL_INPUT(
            error, "'operation' must be an earlier one of the running job, for this machine");
    }
    js_machine_at(&d->state, number)->running = running;
    d->state.ties[job].overlapped++;
    return true;
}

static bool put_on_machine(jitshop_dispatcher *d, const char *id, uint32_t number,
                           js_error *error) {
    js_machine *machine = js_machine_at(&d->state, number);
    uint32_t job = 0;
    if (!claim(d, id, number, false, &job, error)) {
        return false;
    }
    if (machine->running) {
        js_link_into_batch(&d->state, job, number);
    } else {
        machine->running = js_state_operation(&d->state, job);
    }
    d->state.jobs[job].stage = JS_RUNNING;
    d->state.jobs[job].machine = d->state.jobs[job].place = number;
    return true;
}

static bool read_running_and_advised(jitshop_dispatcher *d, js_json item, uint32_t number,
                                     js_error *error) {
    const char *running = string_in(item, "running");
    const char *advised = string_in(item, "advised");
    js_json batch = js_json_member(item, "batch");
    size_t operation = 0;
    bool ok = js_read_count_member(item, "operation", 1, &operation, error) &&
              (!running || (operation > 0 ? read_overlapped(d, running, operation, number, error)
                                          : put_on_machine(d, running, number, error)));
    JS_JSON_EACH(other, batch) {
        ok = ok &&
             ((running && operation == 0) ||
              JS_FAIL_INPUT(error, "a 'batch' needs a running job")) &&
             put_on_machine(d, js_json_string(other), number, error);
    }
    if (!ok) {
        return false;
    }
    if (advised) {
        uint32_t job = js_dispatcher_find_job(d, advised);
        if (running || job == JS_NO_JOB || d->state.jobs[job].stage != JS_QUEUED ||
            d->state.jobs[job].machine != number) {
            return JS_FAIL_INPUT(error, "'advised' must be in the queue of an idle machine");
        }
        js_machine_at(&d->state, number)->advised = job;
    }
    return true;
}

static bool read_machine(jitshop_dispatcher *d, js_json item, js_error *error) {
    uint32_t number = 0;
    if (!js_dispatcher_find_machine(d, string_in(item, "name"), &number, error)) {
        return false;
    }
    js_machine *machine = js_machine_at(&d->state, number);
    bool down = false;
    bool pending = false;
    machine->open_until = d->shop->machines[number].hours ? 0 : INFINITY;
    machine->processed_at = 0; /* taking the shop has moved it up to the clock */
    size_t started = 0;
    bool ok = read_queue(d, item, number, error) &&
              read_running_and_advised(d, item, number, error) &&
              (!d->state.resources || js_read_holding(d, item, number, error)) &&
              js_read_switch_member(item, "down", &down, error) &&
              js_read_switch_member(item, "stirred", &pending, error) &&
              js_read_switch_member(item, "keeps_queue", &machine->keeps_queue, error) &&
              js_read_number_member(item, "inbound_work", false, &machine->inbound_work, error) &&
              js_read_number_member(item, "open_until", false, &machine->open_until, error) &&
              js_read_number_member(item, "opens", false, &machine->opens, error) &&
              js_shop_family(d->shop, string_in(item, "family"), &machine->family, error) &&
              js_read_count_member(item, "started", 0, &started, error) &&
              js_read_number_member(item, "busy_until", true, &machine->busy_until, error) &&
              js_read_number_member(item, "processed", false, &machine->processed, error) &&
              js_read_number_member(item, "processed_at", false, &machine->processed_at, error) &&
              js_read_number_member(item, "changed_at", false, &machine->changed_at, error) &&
              js_read_number_member(item, "since", false, &machine->since, error) &&
              js_read_number_member(item, "free_at", true, &d->state.queues.view.free_at[number],
                                    error) &&
              js_read_number_member(item, "queued_work", true, &machine->queued_work, error) &&
              js_read_number_member(item, "paused_work", true, &machine->paused_work, error) &&
              js_read_number_member(item, "started_work", true, &machine->started_work, error) &&
              js_read_number_member(item, "started_wait", true, &machine->started_wait, error) &&
              js_read_number_member(item, "joined_sum", true, &machine->joined_sum, error);
    machine->started = (uint32_t)started;
    machine->open_until = fmax(machine->open_until, 0);
    d->state.next_opening = fmin(d->state.next_opening, machine->opens);
    if (down) {
        js_state_mark_down(&d->state, number, true);
    }
    if (pending) {
        js_state_mark_pending(&d->state, number);
    }
    js_state_reload_machine(&d->state, number);
    return ok;
}

static bool read_hex(js_json root, const char *key, uint64_t *value, js_error *error) {
    const char *digits = string_in(root, key);
    return (digits && js_hex_scan(digits, value) && digits[JS_HEX_DIGITS] == '\0') ||
           JS_FAIL_INPUT(error, "'%s' must be 16 hexadecimal digits", key);
}

static bool read_numbered_line(js_numbered_line *line, js_json root, js_error *error) {
    const char *answer = string_in(root, "answer");
    if (!answer) {
        return true;
    }
    js_text_add(&line->answer, answer);
    return js_json_read_whole(js_json_member(root, "sequence"), 0, JS_MAX_WHOLE, &line->sequence,
                              error) &&
           read_hex(root, "line_hash", &line->hash, error) && js_text_check(&line->answer, error);
}

static bool read_clock(jitshop_dispatcher *d, js_json root, js_error *error) {
    if (!read_hex(root, "random", &d->state.queues.random.counter, error) ||
        !read_numbered_line(&d->numbered, root, error)) {
        return false;
    }
    double time = 0;
    if (!js_read_number_member(root, "time", true, &time, error)) {
        return false;
    }
    js_dispatcher_advance(d, time);
    return (time >= d->start && time <= JS_MAX_TIME) ||
           JS_FAIL_INPUT(error, "'time' must be from 'start' to 1e15");
}

/* Replaces an empty shop by one with today's machines. */
static jitshop_dispatcher *with_todays_machines(jitshop_dispatcher *stored,
                                                js_dispatch_settings settings,
                                                js_machine_names today, js_error *error) {
    jitshop_dispatcher *d =
        js_dispatcher_create(settings, today.names, today.count, stored->start, error);
    for (uint32_t i = 0, number = 0; d && i < stored->state.machine_count; i++) {
        const char *name = js_dispatcher_machine_name(stored, i);
        if (!js_dispatcher_find_machine(d, name, &number, error)) {
            js_error_set(error, JS_ERROR_INPUT,
                         "its machine '%.64s' is not among those given; machines can be added, but "
                         "one that has gone stays as down",
                         name);
            js_dispatcher_destroy(d);
            d = NULL;
        }
    }
    js_dispatcher_destroy(stored);
    return d;
}

static jitshop_dispatcher *read_empty_shop(js_dispatch_settings settings, js_json root,
                                           js_machine_names today, js_error *error) {
    js_json machines = js_json_member(root, "machines");
    const char **names = (const char **)js_allocate(js_json_length(machines), sizeof *names, error);
    size_t count = 0;
    for (js_json item = js_json_first(machines); names && item.item;
         item = js_json_next(machines, item)) {
        names[count++] = string_in(item, "name");
    }
    double start = 0;
    bool ok = names && js_read_number_member(root, "start", true, &start, error);
    jitshop_dispatcher *d = ok ? js_dispatcher_create(settings, names, count, start, error) : NULL;
    free((void *)names);
    return d && today.names ? with_todays_machines(d, settings, today, error) : d;
}

static bool check_format(js_json root, js_error *error) {
    js_json format = js_json_member(root, "format");
    if (format.item && !js_json_is_whole(format, 1, JS_DISPATCH_STATE_FORMAT)) {
        return js_json_fail_wanting(format, "1, 2 or 3 for this version of jitshop", error);
    }
    return (format.item && js_json_is_list(js_json_member(root, "machines")) &&
            js_json_is_list(js_json_member(root, "jobs"))) ||
           JS_FAIL_AT(root, error, "this is no dispatcher's state");
}

static bool fill_shop(jitshop_dispatcher *d, js_json root, js_error *error) {
    js_json shop = js_json_member(root, "shop");
    if ((shop.item && !js_dispatcher_take_shop(d, shop, error)) ||
        !read_each(d, js_json_member(root, "jobs"), read_job, error) ||
        !read_each(d, js_json_member(root, "machines"), read_machine, error) ||
        !read_each(d, js_json_member(root, "jobs"), js_read_job_constraints, error)) {
        return false;
    }
    if (d->state.resources) {
        js_resources_reload(&d->state);
        if (js_json_has(root, "shift_changed")) {
            js_resources_doubt_shifts(&d->state);
        }
    }
    for (uint32_t job = 0; job < d->job_table.instance->job_count; job++) {
        if (d->state.jobs[job].stage == JS_SHARED) {
            js_state_resume_share(&d->state, job);
        }
    }
    return true;
}

jitshop_dispatcher *js_dispatch_state_read(js_dispatch_settings settings, const char *origin,
                                           const char *text, js_machine_names today,
                                           js_error *error) {
    js_json_document document;
    bool ok = js_json_parse(&document, origin, text, error);
    js_json root = js_json_root(&document, "state");
    ok = ok && check_format(root, error);
    jitshop_dispatcher *d =
        ok ? read_empty_shop(settings, without_place(root), today, error) : NULL;
    ok = ok && ((d && read_clock(d, without_place(root), error)) || js_json_fail_at(root, error)) &&
         fill_shop(d, root, error);
    js_json_destroy(&document);
    if (!ok) {
        js_dispatcher_destroy(d);
        return NULL;
    }
    return d;
}

jitshop_dispatcher *js_dispatcher_copy(const jitshop_dispatcher *d, js_dispatch_settings settings,
                                       const char *origin, js_machine_names today,
                                       js_error *error) {
    js_text text = {0};
    js_dispatch_state_write(d, &text);
    jitshop_dispatcher *copy =
        js_text_check(&text, error)
            ? js_dispatch_state_read(settings, origin, text.data, today, error)
            : NULL;
    js_text_destroy(&text);
    if (copy) {
        copy->longest_gap = d->longest_gap;
    }
    return copy;
}

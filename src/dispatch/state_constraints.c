#include "dispatch/state_constraints.h"

#include "dispatch/job_json.h"
#include "sim/state/batches.h"
#include "sim/state/used_constraints.h"

#include <math.h>
#include <string.h>

bool js_state_has_constraints(const jitshop_dispatcher *d) {
    const js_instance *jobs = d->job_table.instance;
    bool has = js_state_uses_constraints(&d->state);
    for (uint32_t job = 0; job < jobs->job_count; job++) {
        for (size_t at = jobs->jobs[job].first_operation;
             d->state.jobs[job].stage != JS_ABSENT && at < jobs->jobs[job + 1].first_operation;
             at++) {
            has |= jobs->constraints->jobs[job].size != 1 ||
                   jobs->families[at] != jobs->job_details[job].family;
        }
    }
    return has;
}

/* In the order of the jobs, which a restored state has too. */
static void write_parts(const jitshop_dispatcher *d, uint32_t job, js_json_writer *json) {
    const js_constraints *c = d->job_table.instance->constraints;
    js_job_moves parts = {0};
    js_error only_memory;
    JS_EACH_LINK(link, c, c->jobs[job].first_as_assembly, next_of_assembly) {
        if (d->state.jobs[link->part].stage != JS_ABSENT) {
            json->text->failed |= !js_job_moves_add(&parts, link->part, &only_memory);
        }
    }
    if (parts.count > 0) {
        js_job_moves_sort(&parts);
        js_json_begin_list(json, "parts");
        for (size_t i = 0; i < parts.count; i++) {
            js_json_write_string(json, NULL, js_job_table_id(&d->job_table, parts.items[i].from));
        }
        js_json_end(json);
    }
    free(parts.items);
}

void js_write_job_constraints(const jitshop_dispatcher *d, uint32_t job, js_json_writer *json) {
    const js_constraints *c = d->job_table.instance->constraints;
    const js_live_job *live = &d->state.jobs[job];
    if (c->jobs[job].size != 1) {
        js_json_write_number(json, "size", c->jobs[job].size);
    }
    if (live->stage == JS_RESTING) {
        js_json_write_number(json, "waits_until", live->arrival);
    }
    if (live->stage == JS_RESTING && d->state.ties[job].wait_end < live->arrival) {
        js_json_write_number(json, "wait_ends", d->state.ties[job].wait_end);
    }
    if (live->stage == JS_HELD) {
        js_json_write_number(json, "waits_until", d->state.ties[job].ready);
    }
    write_parts(d, job, json);
}

void js_write_holding(const jitshop_dispatcher *d, uint32_t machine, js_json_writer *json) {
    const js_holding *h = &d->state.resources->holdings[machine];
    js_json_begin_list(json, "holds");
    for (size_t i = 0; i < h->needs.count; i++) {
        js_json_begin_object(json, NULL);
        js_json_write_string(json, i < h->needs.held ? "need" : "setup_need",
                             js_interner_key(&d->shop->resource_names, h->needs.resources[i]));
        js_json_write_string(json, "member",
                             h->members[i] == JS_NO_MEMBER ? NULL
                                                           : d->shop->members[h->members[i]].name);
        js_json_end(json);
    }
    js_json_end(json);
    js_json_write_number(json, "setup_ends", h->setup_ends);
    js_json_write_number(json, "setup_left", h->setup_left);
    js_json_write_switch(json, "paused", h->is_paused);
    js_json_write_switch(json, "blocked", h->is_blocked);
}

bool js_is_saved_as_complete(js_json item) {
    double count = (double)js_json_length(js_json_member(item, "operations"));
    return count > 0 && js_json_is_whole(js_json_member(item, "done"), count, count);
}

static bool complete_job(jitshop_dispatcher *d, uint32_t job, js_error *error) {
    if (d->state.jobs[job].stage != JS_WAITING || d->state.ties[job].overlapped == 0) {
        return JS_FAIL_INPUT(error, "no operation is left to do for job '%.64s'",
                             js_job_table_id(&d->job_table, job));
    }
    d->state.jobs[job].stage = JS_ABSENT;
    d->state.ties[job].has_left = true;
    return true;
}

bool js_read_job_constraints(jitshop_dispatcher *d, js_json item, js_error *error) {
    uint32_t job = js_dispatcher_find_job(d, js_json_string(js_json_member(item, "job")));
    js_json parts = js_json_member(item, "parts");
    double until = NAN;
    if (js_is_saved_as_complete(item)) {
        return complete_job(d, job, error);
    }
    JS_JSON_EACH(name, parts) {
        uint32_t part =
            js_json_string(name) ? js_dispatcher_find_job(d, js_json_string(name)) : JS_NO_JOB;
        if (part >= job) {
            return JS_FAIL_INPUT(error, "'parts' must name jobs that stand before this one");
        }
        if (!js_instance_add_part(d->job_table.instance, job, part, error)) {
            return false;
        }
    }
    if (!js_read_number_member(item, "waits_until", false, &until, error)) {
        return false;
    }
    d->state.ties[job].wait_end = isnan(until) ? 0 : until;
    if (!js_read_number_member(item, "wait_ends", false, &d->state.ties[job].wait_end, error)) {
        return false;
    }
    if (!isnan(until) && d->state.jobs[job].stage != JS_WAITING) {
        return JS_FAIL_INPUT(error, "a job with 'waits_until' cannot be at a machine");
    }
    if (d->state.jobs[job].stage != JS_WAITING) {
        return true;
    }
    if (isnan(until)) {
        js_state_await_route(&d->state, job, d->state.jobs[job].machine);
    } else {
        d->state.ties[job].ready = until;
        if (!js_state_hold(&d->state, job)) {
            js_state_rest_until(&d->state, job, until, d->state.machine_count);
        }
    }
    return true;
}

static bool read_held(jitshop_dispatcher *d, js_json item, uint32_t machine, js_error *error) {
    js_resource_state *r = d->state.resources;
    js_holding *h = &r->holdings[machine];
    bool is_for_setup = js_json_has(item, "setup_need");
    const char *need = js_json_string(js_json_member(item, is_for_setup ? "setup_need" : "need"));
    const char *name = js_json_string(js_json_member(item, "member"));
    size_t resource =
        need ? js_interner_find(&d->shop->resource_names, need, strlen(need)) : JS_NOT_FOUND;
    uint32_t member = name ? js_shop_member_named(d->shop, name) : JS_NO_MEMBER;
    if (resource == JS_NOT_FOUND || h->needs.count == JS_MOST_NEEDS ||
        (!is_for_setup && h->needs.held < h->needs.count) ||
        (name && (member == JS_NO_MEMBER || r->holders[member] != JS_NO_MACHINE))) {
        return JS_FAIL_INPUT(
            error, "'holds' must list needs of the shop, each with a member that no other has");
    }
    if (name) {
        r->holders[member] = machine;
    }
    h->members[h->needs.count] = member;
    h->needs.resources[h->needs.count++] = (uint16_t)resource;
    h->needs.held += !is_for_setup;
    return true;
}

bool js_read_holding(jitshop_dispatcher *d, js_json item, uint32_t machine, js_error *error) {
    js_holding *h = &d->state.resources->holdings[machine];
    js_json holds = js_json_member(item, "holds");
    bool is_running = js_machine_at(&d->state, machine)->running != NULL;
    bool ok = true;
    JS_JSON_EACH(held, holds) {
        ok = ok && read_held(d, held, machine, error);
    }
    return ok && js_read_number_member(item, "setup_ends", false, &h->setup_ends, error) &&
           js_read_number_member(item, "setup_left", false, &h->setup_left, error) &&
           js_read_switch_member(item, "paused", &h->is_paused, error) &&
           js_read_switch_member(item, "blocked", &h->is_blocked, error) &&
           (is_running ||
            (!h->is_paused &&
             (h->needs.count == 0 || js_machine_at(&d->state, machine)->advised != JS_NO_JOB)) ||
            JS_FAIL_INPUT(error, "an idle machine is not paused, and holds nothing"));
}

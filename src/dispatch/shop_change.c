/* Carries needs and held members over to a new shop, by their names. */
#include "dispatch/dispatcher.h"
#include "sim/state/batches.h"
#include "sim/state/resources.h"

#include <string.h>

static size_t same_resource(const js_shop *shop, const char *name) {
    return js_interner_find(&shop->resource_names, name, strlen(name));
}

static bool rename_needs(const js_shop *old, const js_shop *shop, js_needs *needs,
                         js_error *error) {
    for (size_t i = 0; i < needs->count; i++) {
        const char *name = js_interner_key(&old->resource_names, needs->resources[i]);
        size_t number = same_resource(shop, name);
        if (number == JS_NOT_FOUND) {
            return JS_FAIL_INPUT(error, "a job needs '%.64s', which the new shop lacks", name);
        }
        needs->resources[i] = (uint16_t)number;
    }
    return true;
}

static bool rename_holding(const js_shop *old, const js_shop *shop, js_holding *h,
                           js_error *error) {
    for (size_t i = 0; i < h->needs.count; i++) {
        if (h->members[i] != JS_NO_MEMBER) {
            const char *name = old->members[h->members[i]].name;
            h->members[i] = js_shop_member_named(shop, name);
            if (h->members[i] == JS_NO_MEMBER) {
                return JS_FAIL_INPUT(
                    error, "'%.64s' is at work, and has to stay in the shop until that is finished",
                    name);
            }
        }
    }
    return rename_needs(old, shop, &h->needs, error);
}

static bool check_jobs(const jitshop_dispatcher *d, const js_shop *shop, js_error *error) {
    const js_instance *jobs = d->job_table.instance;
    for (uint32_t job = 0; job < jobs->job_count; job++) {
        size_t end = jobs->jobs[job + 1].first_candidate;
        size_t at = d->state.jobs[job].stage == JS_ABSENT
                        ? end
                        : js_state_operation(&d->state, job)->first_candidate;
        for (; at < end; at++) {
            js_needs needs = jobs->constraints->needs[at];
            if (!rename_needs(d->shop, shop, &needs, error) ||
                !js_check_can_run(shop, jobs->candidates[at].machine, needs,
                                  js_size_of(&d->state, job), error)) {
                return JS_FAIL_WITHIN(error, "job '%.64s'", js_job_table_id(&d->job_table, job));
            }
        }
    }
    return true;
}

bool js_dispatcher_check_resources(const jitshop_dispatcher *d, const js_shop *shop,
                                   js_error *error) {
    bool ok = check_jobs(d, shop, error);
    for (size_t i = 0; ok && d->state.resources && i < d->state.machine_count; i++) {
        js_holding h = d->state.resources->holdings[i];
        ok = rename_holding(d->shop, shop, &h, error);
    }
    return ok;
}

void js_dispatcher_carry_resources(jitshop_dispatcher *d, const js_shop *old) {
    js_shop_state *state = &d->state;
    js_needs *needs = state->instance->constraints->needs;
    js_error ignored;
    for (size_t i = 0; i < state->instance->candidate_count; i++) {
        needs[i] = rename_needs(old, d->shop, &needs[i], &ignored) ? needs[i] : (js_needs){0};
    }
    for (uint32_t number = 0; state->resources && number < state->machine_count; number++) {
        rename_holding(old, d->shop, &state->resources->holdings[number], &ignored);
        if (state->resources->holdings[number].is_blocked) {
            js_state_mark_pending(state, number);
        }
    }
    state->resources = d->shop->member_count > 0 ? state->resources : NULL;
    if (state->resources) {
        js_resources_reload(state);
        js_resources_doubt_shifts(state);
    }
}

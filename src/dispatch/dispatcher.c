/* A dispatcher's life, its names, and what it tells about itself. */
#include "base/memory.h"
#include "base/words.h"
#include "dispatch/floor.h"

#include <math.h>
#include <string.h>

bool js_check_name(const char *name, const char *what, js_error *error) {
    if (!name || name[0] == '\0') {
        return JS_FAIL_INPUT(error, "the %s's name is missing", what);
    }
    return name[js_utf8_span(name)] == '\0' ||
           JS_FAIL_INPUT(error, "the %s's name is not UTF-8", what);
}

static int compare_names(const void *a, const void *b) {
    return js_natural_compare(*(const char *const *)a, *(const char *const *)b);
}

static bool name_machines(jitshop_dispatcher *d, const char *const *names, js_error *error) {
    const char **sorted = (const char **)js_array(d->machine_count, sizeof *sorted);
    bool ok = sorted || js_out_of_memory(error);
    for (size_t i = 0; ok && i < d->machine_count; i++) {
        sorted[i] = names[i];
        ok = js_check_name(names[i], "machine", error);
    }
    if (ok) {
        qsort((void *)sorted, d->machine_count, sizeof *sorted, compare_names);
    }
    for (size_t i = 0, number = 0; ok && i < d->machine_count; i++) {
        ok = (js_intern(&d->machine_names, sorted[i], strlen(sorted[i]), &number) ||
              js_out_of_memory(error)) &&
             (number == i || JS_FAIL_INPUT(error, "two machines are named '%.64s'", sorted[i]));
    }
    free((void *)sorted);
    return ok;
}

static bool lay_out(jitshop_dispatcher *d, js_error *error) {
    size_t count = d->machine_count;
    js_roster none = {0};
    d->shop.view.machines = js_array(count, sizeof(js_machine));
    d->shop.view.free_at = js_array(count + 1, sizeof(double));
    d->stations = js_array(count, sizeof *d->stations);
    d->down = js_array(count, sizeof *d->down);
    d->starters = js_array(count, sizeof *d->starters);
    if (!d->shop.view.machines || !d->shop.view.free_at || !d->stations || !d->down ||
        !d->starters || !JS_RESERVE(d->candidates, d->candidate_capacity, count)) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        d->stations[i].advised = JS_NO_JOB;
    }
    return js_roster_renew(&d->roster, &none, count, &(js_job_draft){0}, error);
}

/* Code for a shop of any flexibility leaves WINQ to sim/shop.c, which knows what is down. */
static bool equip(jitshop_dispatcher *d, js_dispatch_settings settings, js_error *error) {
    js_policy_code code;
    d->code = js_code_cache_create(settings.engine, 1, SIZE_MAX, error);
    if (!d->code || !js_code_cache_load(d->code, settings.policy, 1, INFINITY, &code, error)) {
        return false;
    }
    d->shop.jsr = code.choosers[JS_JSR];
    d->shop.mar = code.choosers[JS_MAR];
    d->shop.random = js_random_stream(settings.seed, JS_STREAM_RND);
    d->shop.keeps_history = true; /* a saved state may be restored with any policy */
    d->shop.operations = d->roster.instance->operations;
    d->shop.candidates = d->roster.instance->candidates;
    return true;
}

jitshop_dispatcher *js_dispatcher_create(js_dispatch_settings settings, const char *const *machines,
                                         size_t machine_count, double start, js_error *error) {
    if (!machines || machine_count == 0 || machine_count > JS_MAX_MACHINES) {
        js_error_set(error, JS_ERROR_INPUT, "a shop has 1 to %d machines", JS_MAX_MACHINES);
        return NULL;
    }
    if (!(fabs(start) <= JS_MAX_TIME)) {
        js_error_set(error, JS_ERROR_INPUT, "the start must be from -1e15 to 1e15");
        return NULL;
    }
    jitshop_dispatcher *d = js_array(1, sizeof *d);
    if (!d) {
        js_out_of_memory(error);
        return NULL;
    }
    d->machine_count = (uint32_t)machine_count;
    d->start = d->told_time = start;
    d->longest_gap = INFINITY;
    if (!name_machines(d, machines, error) || !lay_out(d, error) || !equip(d, settings, error)) {
        jitshop_dispatcher_destroy(d);
        return NULL;
    }
    return d;
}

void jitshop_dispatcher_destroy(jitshop_dispatcher *dispatcher) {
    jitshop_dispatcher *d = dispatcher;
    if (!d) {
        return;
    }
    for (size_t i = 0; d->shop.view.machines && i < d->machine_count; i++) {
        free(d->shop.view.machines[i].queue);
    }
    js_code_cache_destroy(d->code);
    js_roster_destroy(&d->roster);
    js_interner_destroy(&d->machine_names);
    free(d->shop.view.machines);
    free(d->shop.view.free_at);
    free(d->stations);
    free(d->down);
    free(d->waiting);
    free(d->decisions);
    free(d->starters);
    free(d->candidates);
    free(d->counts);
    free(d);
}

bool js_floor_find_machine(const jitshop_dispatcher *d, const char *name, uint32_t *machine,
                           js_error *error) {
    size_t number = name ? js_interner_find(&d->machine_names, name, strlen(name)) : JS_NOT_FOUND;
    *machine = (uint32_t)number;
    if (number != JS_NOT_FOUND) {
        return true;
    }
    if (!js_check_name(name, "machine", error)) {
        return false;
    }
    js_suggestion suggestion = {.typed = name};
    for (uint32_t i = 0; i < d->machine_count; i++) {
        js_suggestion_offer(&suggestion, js_floor_machine_name(d, i));
    }
    return JS_FAIL_INPUT(error, "the shop has no machine '%.64s'%s", name,
                         js_suggestion_close_hint(&suggestion).text);
}

jitshop_job_status jitshop_dispatcher_job(const jitshop_dispatcher *dispatcher, const char *job) {
    uint32_t number = job ? js_roster_find(&dispatcher->roster, job) : JS_NO_JOB;
    if (number == JS_NO_JOB) {
        return (jitshop_job_status){JITSHOP_JOB_ABSENT, 0, NULL};
    }
    const js_live_job *record = &dispatcher->roster.jobs[number];
    bool placed = record->stage != JITSHOP_JOB_WAITING;
    return (jitshop_job_status){record->stage, record->done + 1,
                                placed ? js_floor_machine_name(dispatcher, record->machine) : NULL};
}

jitshop_machine_status jitshop_dispatcher_machine(const jitshop_dispatcher *dispatcher,
                                                  size_t index) {
    const jitshop_dispatcher *d = dispatcher;
    if (index >= d->machine_count) {
        return (jitshop_machine_status){0};
    }
    const js_machine *machine = &d->shop.view.machines[index];
    return (jitshop_machine_status){
        .name = js_floor_machine_name(d, (uint32_t)index),
        .down = d->down[index],
        .running = js_roster_id(&d->roster, js_roster_job_of(&d->roster, machine->running)),
        .advised = js_roster_id(&d->roster, d->stations[index].advised),
        .queued = machine->queued,
        .work = fmax(d->shop.view.free_at[index], d->now) - d->now,
    };
}

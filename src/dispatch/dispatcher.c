/* A dispatcher's life, and its names. */
#include "dispatch/dispatcher.h"

#include "base/memory.h"
#include "base/words.h"

#include <math.h>
#include <string.h>

bool js_check_name(const char *name, const char *what, js_error *error) {
    if (!name || name[0] == '\0') {
        return JS_FAIL_INPUT(error, "the %s's name is missing", what);
    }
    return name[js_utf8_span(name)] == '\0' ||
           JS_FAIL_INPUT(error, "the %s's name is not UTF-8", what);
}

static bool name_machines(jitshop_dispatcher *d, const char *const *names, js_error *error) {
    js_interner distinct = {0};
    bool ok = true;
    for (size_t i = 0, number = 0; ok && i < d->floor.machine_count; i++) {
        ok = js_check_name(names[i], "machine", error) &&
             (js_intern(&distinct, names[i], strlen(names[i]), &number) ||
              js_out_of_memory(error)) &&
             (number == i || JS_FAIL_INPUT(error, "two machines are named '%.64s'", names[i]));
    }
    d->floor.plant = d->plant = ok ? js_plant_create(&distinct, distinct.count, error) : NULL;
    js_interner_destroy(&distinct);
    return d->plant != NULL;
}

static bool lay_out(jitshop_dispatcher *d, js_error *error) {
    js_floor *f = &d->floor;
    js_shop_view *view = &f->shop.view;
    size_t count = f->machine_count;
    js_roster none = {0};
    view->machines = js_array(count, sizeof *view->machines);
    view->free_at = js_array(count + 1, sizeof *view->free_at);
    view->offers = js_array(count, sizeof *view->offers);
    f->stations = js_array(count, sizeof *f->stations);
    f->down = js_array(count, sizeof *f->down);
    f->stirred = js_array(count, sizeof *f->stirred);
    f->starters = js_array(count, sizeof *f->starters);
    f->choices = js_array(count, sizeof *f->choices);
    d->books = js_array(count, sizeof *d->books);
    if (!view->machines || !view->free_at || !view->offers || !f->stations || !f->down ||
        !f->stirred || !f->starters || !f->choices || !d->books) {
        return js_out_of_memory(error);
    }
    js_floor_begin(f);
    return js_roster_renew(&d->roster, &none, count, &(js_job_draft){0}, error);
}

void js_dispatcher_follow_roster(jitshop_dispatcher *d) {
    js_floor *f = &d->floor;
    f->instance = d->roster.instance;
    f->jobs = d->roster.jobs;
    f->shop.operations = f->instance->operations;
    f->shop.candidates = f->instance->candidates;
}

/* Code for a shop of any flexibility leaves WINQ to sim/shop.c, which knows what is down. */
static bool equip(jitshop_dispatcher *d, js_dispatch_settings settings, js_error *error) {
    js_policy_code code;
    d->code = js_code_cache_create(settings.engine, 1, SIZE_MAX, error);
    if (!d->code || !js_code_cache_load(d->code, settings.policy, 1, INFINITY, &code, error)) {
        return false;
    }
    d->floor.shop.jsr = code.choosers[JS_JSR];
    d->floor.shop.mar = code.choosers[JS_MAR];
    d->floor.shop.random = js_random_stream(settings.seed, JS_STREAM_RND);
    d->floor.shop.keeps_history = true; /* a saved state may be restored with any policy */
    js_dispatcher_follow_roster(d);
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
    d->floor.machine_count = (uint32_t)machine_count;
    d->start = d->told_time = start;
    d->longest_gap = INFINITY;
    if (!name_machines(d, machines, error) || !lay_out(d, error) || !equip(d, settings, error)) {
        js_dispatcher_destroy(d);
        return NULL;
    }
    return d;
}

void js_dispatcher_destroy(jitshop_dispatcher *dispatcher) {
    jitshop_dispatcher *d = dispatcher;
    if (!d) {
        return;
    }
    for (size_t i = 0; d->floor.shop.view.machines && i < d->floor.machine_count; i++) {
        free(d->floor.shop.view.machines[i].queue);
    }
    js_code_cache_destroy(d->code);
    js_roster_destroy(&d->roster);
    js_plant_destroy(d->plant);
    const js_floor *f = &d->floor;
    void *const arrays[] = {f->shop.view.machines,
                            f->shop.view.free_at,
                            f->shop.view.offers,
                            f->stations,
                            f->down,
                            f->stirred,
                            f->starters,
                            f->choices,
                            f->waiting,
                            f->moving,
                            f->decisions,
                            d->books,
                            d->decisions,
                            d->candidates,
                            d->setups,
                            d->counts};
    for (size_t i = 0; i < JS_COUNT(arrays); i++) {
        free(arrays[i]);
    }
    free(d);
}

/* The new plant knows every family by now. */
static uint32_t same_family(const js_plant *old, const js_plant *plant, uint32_t family) {
    const char *name = js_plant_family_name(old, family);
    return name ? (uint32_t)js_interner_find(&plant->family_names, name, strlen(name)) + 1
                : JS_NO_FAMILY;
}

bool js_dispatcher_adopt_plant(jitshop_dispatcher *d, js_plant *plant, js_error *error) {
    js_floor *f = &d->floor;
    for (uint32_t family = 1, same = 0; family <= d->plant->family_names.count; family++) {
        if (!js_plant_family(plant, js_plant_family_name(d->plant, family), &same, error)) {
            js_plant_destroy(plant);
            return false;
        }
    }
    for (size_t job = 0; job < f->instance->job_count; job++) {
        js_job_detail *detail = &f->instance->job_details[job];
        detail->family = same_family(d->plant, plant, detail->family);
    }
    for (uint32_t number = 0; number < f->machine_count; number++) {
        js_station *station = &f->stations[number];
        js_floor_catch_up(f, number);
        station->family = same_family(d->plant, plant, station->family);
        station->open_until = f->now;
        if (isfinite(station->opens)) {
            f->next_opening = station->opens = f->now; /* to ask the new hours */
        }
    }
    js_plant_destroy(d->plant);
    f->plant = d->plant = plant;
    return true;
}

bool js_dispatcher_find_machine(const jitshop_dispatcher *d, const char *name, uint32_t *machine,
                                js_error *error) {
    size_t number =
        name ? js_interner_find(&d->plant->machine_names, name, strlen(name)) : JS_NOT_FOUND;
    *machine = (uint32_t)number;
    js_machine_list group;
    return number != JS_NOT_FOUND ||
           (js_check_name(name, "machine", error) &&
            js_plant_find(d->plant, name, machine, &group, error) &&
            JS_FAIL_INPUT(error, "'%.64s' is a group; name one of its machines", name));
}

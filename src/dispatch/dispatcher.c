/* Creating a dispatcher, changing its shop, and checking names. */
#include "dispatch/dispatcher.h"

#include "base/memory.h"
#include "base/words.h"
#include "sim/copy/layout.h"
#include "sim/state/portions.h"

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
    for (size_t i = 0, number = 0; ok && i < d->state.machine_count; i++) {
        ok = js_check_name(names[i], "machine", error) &&
             (js_intern(&distinct, names[i], strlen(names[i]), &number) ||
              js_out_of_memory(error)) &&
             (number == i || JS_FAIL_INPUT(error, "two machines are named '%.64s'", names[i]));
    }
    d->state.shop = d->shop = ok ? js_shop_create(&distinct, distinct.count, error) : NULL;
    js_interner_destroy(&distinct);
    return d->shop != NULL;
}

typedef struct {
    js_shop_state state;
    const js_job_moves *moves;
} placing;

static void place_state(js_arena *arena, void *context) {
    placing *p = context;
    if (p->moves) {
        js_state_place_moved(&p->state, arena, p->moves);
    } else {
        js_state_place(&p->state, arena);
    }
}

bool js_dispatcher_lay_out(jitshop_dispatcher *d, const js_job_table *job_table,
                           const js_job_moves *moves, const js_shop *shop, js_error *error) {
    size_t jobs = job_table->capacity.jobs;
    placing p = {d->state, moves};
    p.state.instance = job_table->instance;
    /* What machines hold has to last until it is carried over. */
    p.state.shop = shop->member_count > 0 ? shop : d->shop;
    p.state.room = (js_state_room){jobs, jobs, 2 * (shop->family_names.count + 1), .grows = true};
    js_block arrays = {0};
    if (!JS_RESERVE(d->decisions, d->decision_capacity, 2 * jobs + d->state.machine_count)) {
        return js_out_of_memory(error);
    }
    if (!js_block_fill(&arrays, place_state, &p, error)) {
        return false;
    }
    free(d->arrays.memory);
    d->arrays = arrays;
    d->state = p.state;
    d->state.shop = d->shop;
    return true;
}

static bool begin_state(jitshop_dispatcher *d, js_error *error) {
    d->last_named = js_allocate(d->state.machine_count, sizeof *d->last_named, error);
    if (!d->last_named ||
        !js_job_table_renew(&d->job_table, NULL, &(js_job_moves){0}, d->shop, &(js_job_draft){0},
                            error) ||
        !js_dispatcher_lay_out(d, &d->job_table, NULL, d->shop, error)) {
        return false;
    }
    js_state_begin(&d->state);
    return true;
}

/* Code for a shop of any flexibility leaves WINQ to sim/state/queues.c, which knows what is down.
 */
static bool load_policy(jitshop_dispatcher *d, js_dispatch_settings settings, js_error *error) {
    js_policy_code code;
    d->code = js_code_cache_create(settings.engine, 1, SIZE_MAX, error);
    if (!d->code || !js_code_cache_load(d->code, settings.policy, 1, INFINITY, &code, error)) {
        return false;
    }
    d->state.queues.jsr = code.choosers[JS_JSR];
    d->state.queues.mar = code.choosers[JS_MAR];
    d->state.pulls = code.routing == JS_PULL;
    d->state.passes_over = code.passes_over;
    d->state.queues.random = js_random_stream(settings.seed, JS_STREAM_RND);
    d->state.keeps_busy_time = d->state.queues.keeps_history =
        true; /* a saved state may be restored with any policy */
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
    jitshop_dispatcher *d = js_allocate(1, sizeof *d, error);
    if (!d) {
        return NULL;
    }
    d->state.machine_count = (uint32_t)machine_count;
    d->start = d->told_time = start;
    d->longest_gap = INFINITY;
    if (!name_machines(d, machines, error) || !load_policy(d, settings, error) ||
        !begin_state(d, error)) {
        js_dispatcher_destroy(d);
        return NULL;
    }
    return d;
}

void js_dispatcher_destroy(jitshop_dispatcher *d) {
    if (!d) {
        return;
    }
    js_verdicts_destroy(&d->verdicts);
    js_code_cache_destroy(d->code);
    js_job_table_destroy(&d->job_table);
    js_shop_destroy(d->shop);
    js_text_destroy(&d->numbered.answer);
    void *const grown[] = {d->arrays.memory, d->last_named, d->decisions,
                           d->candidates,    d->attributes, d->counts};
    for (size_t i = 0; i < JS_COUNT(grown); i++) {
        free(grown[i]);
    }
    free(d);
}

/* The new shop knows every family by now. */
static uint32_t same_family(const js_shop *old, const js_shop *shop, uint32_t family) {
    const char *name = js_shop_family_name(old, family);
    return name ? (uint32_t)js_interner_find(&shop->family_names, name, strlen(name)) + 1
                : JS_NO_FAMILY;
}

static void renumber_families(js_instance *jobs, const js_shop *old, const js_shop *shop) {
    for (size_t i = 0; i < jobs->job_count; i++) {
        jobs->job_details[i].family = same_family(old, shop, jobs->job_details[i].family);
    }
    for (size_t i = 0; i < jobs->operation_count; i++) {
        jobs->families[i] = same_family(old, shop, jobs->families[i]);
    }
}

static bool keep_family(js_shop *kept, const js_shop *old, uint32_t family) {
    js_error ignored;
    return js_shop_family(kept, js_shop_family_name(old, family), &family, &ignored);
}

void js_dispatcher_drop_families(jitshop_dispatcher *d) {
    js_shop kept = {0};
    js_instance *jobs = d->job_table.instance;
    js_machine *machines = d->state.queues.view.machines;
    bool ok = true;
    for (uint32_t family = 1; family <= d->shop->tabled_families; family++) {
        ok = ok && keep_family(&kept, d->shop, family);
    }
    for (size_t i = 0; i < jobs->job_count; i++) {
        ok = ok && keep_family(&kept, d->shop, jobs->job_details[i].family);
    }
    for (size_t i = 0; i < jobs->operation_count; i++) {
        ok = ok && keep_family(&kept, d->shop, jobs->families[i]);
    }
    for (size_t i = 0; i < d->state.machine_count; i++) {
        ok = ok && keep_family(&kept, d->shop, machines[i].family);
    }
    if (!ok) { /* without memory they all stay until the next time */
        js_interner_destroy(&kept.family_names);
        return;
    }
    js_verdicts_forget_shop(&d->verdicts);
    renumber_families(jobs, d->shop, &kept);
    for (size_t i = 0; i < d->state.machine_count; i++) {
        js_set_family(&machines[i], same_family(d->shop, &kept, machines[i].family));
    }
    js_interner_destroy(&d->shop->family_names);
    d->shop->family_names = kept.family_names;
}

bool js_dispatcher_adopt_shop(jitshop_dispatcher *d, js_shop *shop, js_error *error) {
    js_shop_state *state = &d->state;
    js_job_table_settle(&d->job_table);
    for (uint32_t family = 1, same = 0; family <= d->shop->family_names.count; family++) {
        if (!js_shop_family(shop, js_shop_family_name(d->shop, family), &same, error)) {
            js_shop_destroy(shop);
            return false;
        }
    }
    if (!js_dispatcher_check_resources(d, shop, error) ||
        !js_verdicts_check_shop(&d->verdicts, shop, error) ||
        !js_dispatcher_lay_out(d, &d->job_table, NULL, shop, error)) {
        js_shop_destroy(shop);
        return false;
    }
    js_verdicts_forget_shop(&d->verdicts);
    d->job_table.instance->shop = shop;
    d->has_linked = false;
    renumber_families(d->job_table.instance, d->shop, shop);
    for (size_t job = 0; job < state->instance->job_count; job++) { /* for its working days */
        const js_operation *first =
            &state->instance->operations[state->instance->jobs[job].first_operation];
        js_instance_set_due(d->job_table.instance, job, first->due, first->weight);
    }
    state->instance->planned->jobs = 0; /* the hours may differ */
    js_instance_plan_outlooks(state->instance);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_machine *machine = js_machine_at(state, number);
        js_state_catch_up(state, number);
        js_note_time_processed(state, number);
        machine->family = same_family(d->shop, shop, machine->family);
        machine->open_until = state->now;
        if (isfinite(machine->opens)) {
            state->next_opening = machine->opens = state->now; /* to ask the new hours */
        }
    }
    js_shop *old = d->shop;
    state->shop = d->shop = shop;
    js_dispatcher_carry_resources(d, old);
    js_shop_destroy(old);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_state_reload_machine(state, number);
    }
    return true;
}

bool js_dispatcher_find(const jitshop_dispatcher *d, const char *name, uint32_t *room,
                        js_machine_list *found, js_error *error) {
    bool ok = js_shop_find(d->shop, name, room, found, error);
    if (!ok && d->shop->definition) {
        js_error_append(error, " (for a further machine, list all of them as the shop file's "
                               "'machines', and start again)");
    }
    return ok;
}

bool js_dispatcher_find_machine(const jitshop_dispatcher *d, const char *name, uint32_t *machine,
                                js_error *error) {
    size_t number =
        name ? js_interner_find(&d->shop->machine_names, name, strlen(name)) : JS_NOT_FOUND;
    *machine = (uint32_t)number;
    js_machine_list group;
    return number != JS_NOT_FOUND ||
           (js_check_name(name, "machine", error) &&
            js_dispatcher_find(d, name, machine, &group, error) &&
            JS_FAIL_INPUT(error, "'%.64s' is a group; name one of its machines", name));
}

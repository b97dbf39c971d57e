#include "sim/state/centres.h"

#include "base/memory.h"

/* Copies of a queue come to differ in their order. A rule that can tell needs them. */
static bool depends_on_order(const js_shop_state *state, const js_machine_likeness *first) {
    const js_chooser rule = state->queues.jsr;
    return JS_READS(rule, JS_INPUT_RANDOM) ||
           (JS_READS(rule, JS_INPUT_MEAN_QUEUED_SETUP) &&
            state->instance->features & JS_HAS_SETUPS) ||
           (JS_READS(rule, JS_INPUT_MEAN_QUEUED_TIME, JS_INPUT_QUEUE_WORK, JS_INPUT_FAMILY_WORK) &&
            first->has_fractions);
}

/* A job needs no transport to stay on its machine, so one that comes from a member does not. */
static bool are_reached_together(const js_shop_state *state, const js_machine_likeness *first) {
    const js_instance *instance = state->instance;
    const js_candidate *members = instance->candidates + first->first_candidate;
    for (uint32_t from = 0; state->shop->transport && from < state->machine_count; from++) {
        const double *transports = js_machine_at(state, from)->transports;
        const js_machine_likeness *origin = &instance->likeness[from];
        bool is_member = origin->count > 0 && origin->first_candidate == first->first_candidate;
        for (size_t i = 1; (!is_member || first->follows_itself) && i < first->count; i++) {
            if (transports[members[i].machine] != transports[members->machine]) {
                return false;
            }
        }
    }
    return true;
}

/* Of the centre that starts with this machine; 0 if none does. */
static uint32_t size_of_centre(const js_shop_state *state, uint32_t number) {
    const js_instance *instance = state->instance;
    const js_machine_likeness *first = &instance->likeness[number];
    size_t count = js_count_like_machines(instance->likeness, instance->candidates, number);
    return count > 1 && !depends_on_order(state, first) && are_reached_together(state, first)
               ? (uint32_t)count
               : 0;
}

static void enrol_members(js_shop_state *state, js_centre *centre) {
    for (uint32_t index = 0; index < centre->count; index++) {
        uint32_t number = centre->members[index].machine;
        state->memberships[number] = (js_membership){.centre = centre, .index = index};
        js_machine_at(state, number)->queue = centre->first->queue;
        js_columns_share(&state->queues.columns, number, centre->first->number);
        js_note_idle(state, js_machine_at(state, number));
    }
}

static void place_centres(js_arena *arena, void *context) {
    js_shop_state *state = context;
    const js_instance *instance = state->instance;
    bool has_any = false;
    JS_PLACE(arena, state->memberships, state->machine_count + 1);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_centre centre = {
            .first = js_machine_at(state, number),
            .count = size_of_centre(state, number),
            .keeps_waits = JS_READS(state->queues.mar, JS_INPUT_JOINED_SUM, JS_INPUT_STARTED_WAIT),
            .members = instance->candidates + instance->likeness[number].first_candidate};
        js_centre *placed = NULL;
        if (centre.count == 0) {
            continue;
        }
        has_any = true;
        JS_PLACE_EMPTY(arena, placed, 1);
        JS_PLACE(arena, centre.idle, centre.count / 64 + 1);
        JS_PLACE(arena, centre.joined_sums, centre.count + JS_MEMBERS_AT_ONCE);
        JS_PLACE(arena, centre.started_waits, centre.count + JS_MEMBERS_AT_ONCE);
        if (arena->memory) {
            *placed = centre;
            enrol_members(state, placed);
        }
    }
    state->memberships = has_any ? state->memberships : NULL;
}

bool js_form_centres(js_shop_state *state, js_block *memory, js_error *error) {
    const js_instance *instance = state->instance;
    return !state->pulls || state->ties || state->lists || instance->keeps_candidate_order ||
           instance->unlike_machines == instance->machine_count ||
           js_block_fill(memory, place_centres, state, error);
}

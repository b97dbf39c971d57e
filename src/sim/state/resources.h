/* Operators and tools in a shop state. A machine holds members from when it is told to start until
 * its operation ends, or its set-up. A member whose shift ends lets go, and the operation pauses
 * until others are free. A paused operation keeps only members without hours, so whoever served it
 * before can serve it again, and no shop can deadlock. */
#ifndef JS_SIM_STATE_RESOURCES_H
#define JS_SIM_STATE_RESOURCES_H

#include "sim/state/shop_state.h"

/* Call once the arrays are there, and again after changing a holding or the shop. */
void js_resources_reload(js_shop_state *state);

/* Has a log look at every member's holder. */
void js_resources_note_all_changed(const js_shop_state *state);

/* Has the next decision look at all shifts, for when one may have changed unseen. */
void js_resources_doubt_shifts(js_shop_state *state);

js_needs js_own_needs_on(const js_shop_state *state, const js_operation *operation,
                         uint32_t number);

/* What a job's present operation would need on the machine now. */
static inline js_needs js_needs_on(const js_shop_state *state, const js_operation *operation,
                                   uint32_t number) {
    if (!state->resources) {
        return (js_needs){0};
    }
    const js_needs *needs = &state->shop->machines[number].needs;
    return needs->count == needs->held && !state->instance->constraints->has_own_needs[number]
               ? *needs
               : js_own_needs_on(state, operation, number);
}

static inline bool js_needs_can_be_met(const js_shop_state *state, const js_needs *needs) {
    return needs->count == 0 || js_members_suffice(&state->resources->free, state->shop, needs);
}

/* Resources may share one, which only wakes a machine in vain. */
static inline uint64_t js_resource_bit(size_t resource) {
    return (uint64_t)1 << resource % 64;
}

static inline uint64_t js_resource_bits(const js_needs *needs) {
    uint64_t bits = 0;
    for (size_t i = 0; i < needs->count; i++) {
        bits |= js_resource_bit(needs->resources[i]);
    }
    return bits;
}

/* An earlier operation of its job has paused. It then gets no members: it might hold them for ever,
 * waiting for pieces that need them. */
bool js_follows_paused(const js_shop_state *state, const js_operation *operation);

static inline bool js_can_start_with(const js_shop_state *state, const js_operation *operation,
                                     const js_needs *needs) {
    return needs->count == 0 ||
           (js_needs_can_be_met(state, needs) &&
            !(state->resources->paused_count > 0 && js_follows_paused(state, operation)));
}

static inline bool js_can_start_on(const js_shop_state *state, const js_operation *operation,
                                   uint32_t number) {
    js_needs needs = js_needs_on(state, operation, number);
    return js_can_start_with(state, operation, &needs);
}

/* Takes what is free of it, for an idle machine that holds nothing. */
void js_resources_take(js_shop_state *state, uint32_t number, js_needs needs);
void js_resources_release(js_shop_state *state, uint32_t number);

/* The machine has started, with so much of its set-up to go. */
void js_resources_begin_setup(js_shop_state *state, uint32_t number, double setup);

/* Call when a machine has gone down or come up, or has paused or resumed. */
void js_resources_follow_halt(js_shop_state *state, uint32_t number);

/* Has the machine choose again when a member becomes free, unless its holding says that is
 * `of_no_use`. */
void js_resources_await(js_shop_state *state, uint32_t number);

/* Whether the next has anything to do. */
static inline bool js_resources_need_clock(const js_shop_state *state) {
    const js_resource_state *r = state->resources;
    return r && (r->paused_count > 0 ||
                 js_earlier(r->next_setup_end, r->next_shift_change) <= state->now);
}

/* Ends set-ups and shifts, and resumes what it can. Adds a decision for each operation that has
 * paused or got new members, and returns how many. */
size_t js_resources_follow_clock(js_shop_state *state, js_decision *decisions);

#endif

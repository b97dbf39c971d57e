#include "sim/decision/reserved_work.h"

#include "problem/instance/waits.h"
#include "sim/decision/working_times.h"
#include "sim/state/moves.h"
#include "sim/state/resources.h"

static size_t number_of(const js_shop_state *state, const js_operation *operation) {
    return (size_t)(operation - state->queues.operations);
}

/* From the one at `place` on along its machine; NULL after the last. */
static const js_reservation *first_open(const js_shop_state *state, uint32_t place) {
    const js_reservation *items = state->lists->reservations->items;
    while (place != JS_NO_OPERATION && state->is_taken[items[place].operation]) {
        place = items[place].next;
    }
    return place != JS_NO_OPERATION ? &items[place] : NULL;
}

#define EACH_OPEN(r, state, number)                                                                \
    for (const js_reservation *(r) =                                                               \
             first_open(state, (state)->lists->reservations->first[number]);                       \
         (r); (r) = first_open(state, (r)->next))

static double time_on(const js_shop_state *state, const js_operation *operation, uint32_t number) {
    return js_state_candidate(state, operation, number)->time;
}

static double work_on(const js_shop_state *state, const js_operation *operation,
                      const js_operation *leader, uint32_t number) {
    return js_setup_time(state, js_machine_at(state, number), leader, js_family_of(state, leader)) +
           time_on(state, operation, number);
}

/* When all its pieces are surely there, if they come in transfer lots. */
static double supplied_at(const js_shop_state *state, const js_operation *operation,
                          uint32_t number) {
    const js_constraints *c = state->instance->constraints;
    size_t at = number_of(state, operation);
    if (at == 0 || c->operations[at - 1].lots == 0) {
        return state->now;
    }
    uint32_t supplier = state->machine_of[at - 1];
    double end = state->now;
    if (js_machine_at(state, supplier)->running == operation - 1) {
        js_needs needs = js_needs_on(state, operation - 1, supplier);
        end = js_find_staffed_end(state->shop, supplier, &needs,
                                  supplied_at(state, operation - 1, supplier),
                                  time_on(state, operation - 1, supplier));
    }
    return end < INFINITY ? js_lag_end(state->shop, &c->operations[at - 1], end) +
                                js_shop_transport(state->shop, supplier, number)
                          : end;
}

/* Those of `members` who are not there then are replaced from `is_left`. */
static bool set_aside(const js_shop *shop, const js_needs *needs, const uint32_t *members,
                      double time, bool *is_left) {
    uint32_t then[JS_MOST_NEEDS];
    for (size_t need = 0; need < JS_MOST_NEEDS; need++) {
        then[need] = members && need < needs->count && members[need] != JS_NO_MEMBER &&
                             js_is_member_there(shop, members[need], time)
                         ? members[need]
                         : JS_NO_MEMBER;
        if (then[need] != JS_NO_MEMBER) {
            is_left[then[need]] = false;
        }
    }
    bool suffice = js_find_members(shop, needs, is_left, then);
    for (size_t need = 0; need < needs->count; need++) {
        if (then[need] != JS_NO_MEMBER) {
            is_left[then[need]] = false;
        }
    }
    return suffice;
}

/* Whether it gets its members even if all work in process goes on until then, and this too. */
static bool has_members_beside(const js_shop_state *state, const js_reservation *r,
                               const js_needs *needs) {
    const js_shop *shop = state->shop;
    const js_resource_state *resources = state->resources;
    double time = js_later(r->from, state->now);
    bool is_left[JS_MOST_MEMBERS];
    uint32_t members[JS_MOST_NEEDS];
    for (uint32_t member = 0; member < shop->member_count; member++) {
        is_left[member] =
            resources->holders[member] == JS_NO_MACHINE && js_is_member_there(shop, member, time);
    }
    memset(members, 0xFF, sizeof members);
    js_find_members(shop, needs, resources->free.is_free, members);
    set_aside(shop, needs, members, time, is_left);
    for (const js_holding *h = resources->holdings; h < resources->holdings + state->machine_count;
         h++) {
        set_aside(shop, &h->needs, h->members, time, is_left);
    }
    for (const js_reservation *other = state->lists->reservations->items; other < r; other++) {
        if (!state->is_taken[other->operation] && other->to > r->from) {
            set_aside(shop, &other->needs, NULL, time, is_left);
        }
    }
    return set_aside(shop, &r->needs, NULL, time, is_left);
}

static bool is_after(double end, double time) {
    return end > time + js_time_tolerance(time);
}

/* A feeder minds only the reservations before its own, so the first can always go on. */
bool js_leaves_reservations(const js_shop_state *state, const js_operation *operation,
                            const js_operation *leader, uint32_t number) {
    const js_reservations *all = state->lists->reservations;
    const js_reservation *own = js_reservation_of(state, number_of(state, operation));
    if (own && !isnan(own->pinned)) {
        return own->pinned <= state->now;
    }
    if (operation != leader && js_reservation_of(state, number_of(state, leader)) &&
        time_on(state, operation, number) > time_on(state, leader, number)) {
        return false;
    }
    const js_reservation *past = own ? own : all->items + all->count;
    const js_reservation *next = first_open(state, all->first[number]);
    js_needs needs = js_needs_on(state, leader, number);
    if (needs.count == 0 && !(next && next < past)) {
        return true;
    }
    double end =
        js_find_staffed_end(state->shop, number, &needs, supplied_at(state, operation, number),
                            work_on(state, operation, leader, number));
    if (next && next < past && is_after(end, next->from)) {
        return false;
    }
    uint64_t bits = js_member_bits(state->shop, &needs);
    for (const js_reservation *r = all->items; bits != 0 && r < past && is_after(end, r->from);
         r++) {
        if (!state->is_taken[r->operation] && bits & js_member_bits(state->shop, &r->needs) &&
            !has_members_beside(state, r, &needs)) {
            return false;
        }
    }
    return true;
}

bool js_fits_before_pin(const js_shop_state *state, const js_operation *operation,
                        uint32_t number) {
    double pin = INFINITY;
    EACH_OPEN(r, state, number) {
        pin = fmin(pin, r->pinned);
    }
    return !js_is_pinned(&state->instance->constraints->operations[number_of(state, operation)]) &&
           (pin == INFINITY ||
            js_find_end_of_work(state->shop, number, state->now,
                                work_on(state, operation, operation, number)) <= pin);
}

/* JS_NO_JOB unless it is queued and has its members. */
static uint32_t startable_job(js_shop_state *state, const js_reservation *r, uint32_t number) {
    uint32_t job = state->instance->job_of_operation[r->operation];
    const js_operation *operation = &state->queues.operations[r->operation];
    return js_stage_of(state, job) == JS_QUEUED && js_state_operation(state, job) == operation &&
                   js_can_start_on(state, operation, number)
               ? job
               : JS_NO_JOB;
}

uint32_t js_pick_pinned(js_shop_state *state, uint32_t number, double *wake) {
    EACH_OPEN(r, state, number) {
        uint32_t job = r->pinned <= state->now ? startable_job(state, r, number) : JS_NO_JOB;
        if (job != JS_NO_JOB) {
            return job;
        }
        *wake = r->pinned > state->now ? js_earlier(*wake, r->pinned) : *wake;
    }
    return JS_NO_JOB;
}

uint32_t js_pick_reserved(js_shop_state *state, uint32_t number, double *wake) {
    uint32_t job = js_pick_pinned(state, number, wake);
    EACH_OPEN(r, state, number) {
        const js_operation *operation = &state->queues.operations[r->operation];
        if (job == JS_NO_JOB && startable_job(state, r, number) != JS_NO_JOB &&
            js_leaves_reservations(state, operation, operation, number)) {
            job = startable_job(state, r, number);
        }
    }
    return job;
}

/* Other machines may have held back for its members. */
void js_use_reservation(js_shop_state *state, uint32_t job) {
    const js_reservation *own =
        js_reservation_of(state, number_of(state, js_state_operation(state, job)));
    if (own) {
        state->is_taken[own->operation] = true;
        for (uint32_t number = 0; own->needs.count > 0 && number < state->machine_count; number++) {
            js_mark_pending(state, number);
        }
    }
}

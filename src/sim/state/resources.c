#include "sim/state/resources.h"

#include "sim/state/availability.h"
#include "sim/state/portions.h"

static bool is_on_shift(const js_shop_state *state, uint32_t member, double *change) {
    js_span open = js_next_open(state->shop->members[member].hours, state->now);
    bool is_on = open.from <= state->now;
    *change = js_shop_moment(state->shop, is_on ? open.to : open.from);
    *change = *change > state->now ? *change : state->now + 2 * js_time_tolerance(state->now);
    return is_on;
}

static void find_next_setup_end(js_shop_state *state) {
    js_resource_state *r = state->resources;
    r->next_setup_end = INFINITY;
    for (uint32_t number = 0; number < state->machine_count; number++) {
        r->next_setup_end = js_earlier(r->next_setup_end, r->holdings[number].setup_ends);
    }
}

void js_resources_note_all_changed(const js_shop_state *state) {
    memset(state->resources->changed, 0xFF,
           (state->shop->member_count / 64 + 1) * sizeof(uint64_t));
}

void js_resources_reload(js_shop_state *state) {
    js_resource_state *r = state->resources;

    js_free_members_reset(&r->free, state->shop);
    js_resources_note_all_changed(state);
    r->users = r->paused_count = r->blocked_count = 0;
    for (uint32_t member = 0; member < state->shop->member_count; member++) {
        r->holders[member] = JS_NO_MACHINE;
    }
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_holding *h = &r->holdings[number];
        h->setup_ends = h->needs.count > 0 ? h->setup_ends : INFINITY;
        h->of_no_use = 0;
        r->users += h->needs.count > 0;
        r->paused_count += h->is_paused;
        r->blocked[r->blocked_count] = number;
        r->blocked_count += h->is_blocked;
        for (size_t i = 0; i < h->needs.count; i++) {
            if (h->members[i] != JS_NO_MEMBER) {
                r->holders[h->members[i]] = number;
            }
        }
    }
    double next = INFINITY;
    for (uint32_t member = 0; member < state->shop->member_count; member++) {
        double change = 0;
        r->is_on_shift[member] = is_on_shift(state, member, &change);
        js_set_free(&r->free, member,
                    r->is_on_shift[member] && r->holders[member] == JS_NO_MACHINE);
        next = js_earlier(next, change);
    }
    r->next_shift_change = next;
    find_next_setup_end(state);
}

void js_resources_doubt_shifts(js_shop_state *state) {
    js_resource_state *r = state->resources;
    r->next_shift_change = state->now;
    for (uint32_t member = 0; member < state->shop->member_count; member++) {
        r->is_on_shift[member] = !state->shop->members[member].hours;
    }
}

js_needs js_own_needs_on(const js_shop_state *state, const js_operation *operation,
                         uint32_t number) {
    const js_constraints *c = state->instance->constraints;
    js_needs needs = state->shop->machines[number].needs;
    const js_needs *own =
        c->has_own_needs[number] ? &c->needs[js_candidate_number(state, operation, number)] : NULL;
    if (own && own->count > 0) {
        js_needs machines = needs;
        needs = *own;
        if (machines.count + own->count > 1) {
            js_needs_join(&needs, machines);
        }
    }
    if (needs.count > needs.held && js_setup_time(state, js_machine_at(state, number), operation,
                                                  js_family_of(state, operation)) == 0) {
        needs.count = needs.held;
    }
    return needs;
}

bool js_follows_paused(const js_shop_state *state, const js_operation *operation) {
    const js_resource_state *r = state->resources;
    uint32_t job = js_state_job_of(state, operation);
    for (uint32_t number = 0; state->ties[job].overlapped > 0 && number < state->machine_count;
         number++) {
        const js_operation *running = js_machine_at(state, number)->running;
        if (r->holdings[number].is_paused && running < operation &&
            js_state_job_of(state, running) == job) {
            return true;
        }
    }
    return false;
}

static void set_holder(js_resource_state *r, uint32_t member, uint32_t number) {
    r->holders[member] = number;
    r->changed[member / 64] |= (uint64_t)1 << member % 64;
    js_set_free(&r->free, member, number == JS_NO_MACHINE && r->is_on_shift[member]);
}

static void hold(js_resource_state *r, uint32_t number) {
    const js_holding *h = &r->holdings[number];
    for (size_t i = 0; i < h->needs.count; i++) {
        if (h->members[i] != JS_NO_MEMBER) {
            set_holder(r, h->members[i], number);
        }
    }
}

void js_resources_take(js_shop_state *state, uint32_t number, js_needs needs) {
    js_resource_state *r = state->resources;
    js_holding *h = &r->holdings[number];
    h->needs = needs;
    js_take_free_members(&r->free, state->shop, &h->needs, h->members);
    hold(r, number);
    r->users += needs.count > 0;
}

/* Whether its turn would change nothing. A closed machine's sets the time to wake the shop. */
static bool stays_blocked(const js_shop_state *state, uint32_t number, uint64_t resources) {
    const js_machine *machine = js_machine_at(state, number);
    return (resources & ~state->resources->holdings[number].of_no_use) == 0 && !machine->running &&
           machine->advised == JS_NO_JOB && machine->queued > 0 &&
           js_is_surely_open(machine, state->now) && !state->down[number];
}

static void wake_blocked(js_shop_state *state, uint64_t resources) {
    js_resource_state *r = state->resources;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < r->blocked_count; i++) {
        uint32_t number = r->blocked[i];
        if (stays_blocked(state, number, resources)) {
            r->blocked[kept++] = number;
        } else {
            r->holdings[number].is_blocked = false;
            js_mark_pending(state, number);
        }
    }
    r->blocked_count = kept;
}

static void wake_for(js_shop_state *state, uint32_t member) {
    if (state->resources->blocked_count > 0) {
        uint64_t resources = 0;
        JS_EACH_SKILL(s, &state->resources->free, member) {
            resources |= js_resource_bit(s->resource);
        }
        wake_blocked(state, resources);
    }
}

static void let_go(js_shop_state *state, uint32_t *member) {
    if (*member != JS_NO_MEMBER) {
        set_holder(state->resources, *member, JS_NO_MACHINE);
        wake_for(state, *member);
        *member = JS_NO_MEMBER;
    }
}

/* Of its needs, only the first so many stay. */
static void shrink(js_shop_state *state, uint32_t number, uint8_t count) {
    js_holding *h = &state->resources->holdings[number];
    state->resources->users -= h->needs.count > 0 && count == 0;
    while (h->needs.count > count) {
        let_go(state, &h->members[--h->needs.count]);
    }
    h->needs.held = count;
    h->setup_left = 0;
    if (h->setup_ends < INFINITY) {
        h->setup_ends = INFINITY;
        find_next_setup_end(state);
    }
}

void js_resources_release(js_shop_state *state, uint32_t number) {
    js_holding *h = &state->resources->holdings[number];
    shrink(state, number, 0);
    state->resources->paused_count -= h->is_paused;
    h->is_paused = false;
}

void js_resources_begin_setup(js_shop_state *state, uint32_t number, double setup) {
    js_resource_state *r = state->resources;
    js_holding *h = &r->holdings[number];
    if (h->needs.count > h->needs.held && setup <= 0) {
        shrink(state, number, h->needs.held);
    } else if (h->needs.count > h->needs.held) {
        double end = js_work_end(state->shop->machines[number].hours, state->now, setup);
        h->setup_ends = js_later(js_shop_moment(state->shop, end), state->now);
        r->next_setup_end = js_earlier(r->next_setup_end, h->setup_ends);
    }
}

void js_resources_follow_halt(js_shop_state *state, uint32_t number) {
    js_holding *h = &state->resources->holdings[number];
    if (!js_is_halted(state, number) && h->setup_left > 0) {
        js_resources_begin_setup(state, number, h->setup_left);
        h->setup_left = 0;
    } else if (js_is_halted(state, number) && h->setup_ends > state->now &&
               h->setup_ends < INFINITY) {
        h->setup_left =
            js_open_time(state->shop->machines[number].hours, state->now, h->setup_ends);
        h->setup_ends = INFINITY;
        find_next_setup_end(state);
    }
}

void js_resources_await(js_shop_state *state, uint32_t number) {
    js_resource_state *r = state->resources;
    if (!r->holdings[number].is_blocked) {
        r->holdings[number].is_blocked = true;
        r->blocked[r->blocked_count++] = number;
    }
}

static void set_paused(js_shop_state *state, uint32_t number, bool is_paused) {
    js_resource_state *r = state->resources;
    js_catch_up(state, js_machine_at(state, number), state->now);
    js_note_time_processed(state, number);
    r->paused_count = is_paused ? r->paused_count + 1 : r->paused_count - 1;
    r->holdings[number].is_paused = is_paused;
    r->holdings[number].has_news = true;
    js_follow_availability(state, number);
    js_resources_follow_halt(state, number);
}

static void lose_members(js_shop_state *state, uint32_t number) {
    js_holding *h = &state->resources->holdings[number];
    if (!js_machine_at(state, number)->running) {
        js_resources_release(state, number);
        js_machine_at(state, number)->advised = JS_NO_JOB;
        js_mark_pending(state, number);
        return;
    }
    for (size_t i = 0; i < h->needs.count; i++) {
        if (h->members[i] != JS_NO_MEMBER && state->shop->members[h->members[i]].hours) {
            let_go(state, &h->members[i]);
        }
    }
    if (!h->is_paused) {
        set_paused(state, number, true);
    }
}

static void change_shifts(js_shop_state *state) {
    js_resource_state *r = state->resources;
    r->next_shift_change = INFINITY;
    for (uint32_t member = 0; member < state->shop->member_count; member++) {
        double change = INFINITY;
        bool is_on = !state->shop->members[member].hours || is_on_shift(state, member, &change);
        if (is_on && !r->is_on_shift[member]) {
            wake_for(state, member);
        }
        r->is_on_shift[member] = is_on;
        js_set_free(&r->free, member, is_on && r->holders[member] == JS_NO_MACHINE);
        r->next_shift_change = js_earlier(r->next_shift_change, change);
        if (!is_on && r->holders[member] != JS_NO_MACHINE) {
            lose_members(state, r->holders[member]);
        }
    }
}

/* Most paused operations wait for the next shift. One that holds no member can swap none. */
static bool lacks_a_member(const js_resource_state *r, const js_holding *h) {
    bool lacks = false;
    bool holds = false;
    for (size_t i = 0; i < h->needs.count; i++) {
        lacks |= r->free.pools[h->needs.resources[i]].free_count == 0;
        holds |= h->members[i] != JS_NO_MEMBER;
    }
    return lacks && !holds;
}

/* True if that may let others resume, which follow it. */
static bool try_to_resume(js_shop_state *state, uint32_t number) {
    js_holding *h = &state->resources->holdings[number];
    const js_operation *running = js_machine_at(state, number)->running;
    uint32_t members[JS_MOST_NEEDS];
    memcpy(members, h->members, sizeof members);
    if (lacks_a_member(state->resources, h) ||
        !js_find_members(state->shop, &h->needs, state->resources->free.is_free, members) ||
        js_follows_paused(state, running) || !js_can_start(state, js_machine_at(state, number))) {
        return false;
    }
    memcpy(h->members, members, sizeof members);
    hold(state->resources, number);
    set_paused(state, number, false);
    bool is_followed = state->ties[js_state_job_of(state, running)].overlapped > 0;
    if (is_followed) {
        wake_blocked(state, UINT64_MAX);
    }
    return is_followed;
}

size_t js_resources_follow_clock(js_shop_state *state, js_decision *decisions) {
    js_resource_state *r = state->resources;
    for (uint32_t number = 0; r->next_setup_end <= state->now && number < state->machine_count;
         number++) {
        if (r->holdings[number].setup_ends <= state->now) {
            shrink(state, number, r->holdings[number].needs.held);
        }
    }
    if (r->next_shift_change <= state->now) {
        change_shifts(state);
    }
    size_t count = 0;
    uint32_t machines = r->paused_count > 0 ? state->machine_count : 0;
    for (uint32_t number = 0; number < machines;) {
        number = r->holdings[number].is_paused && try_to_resume(state, number) ? 0 : number + 1;
    }
    for (uint32_t number = 0; number < machines; number++) {
        js_holding *h = &r->holdings[number];
        if (h->has_news) {
            h->has_news = false;
            decisions[count++] =
                (js_decision){js_job_running_on(state, number), h->is_paused ? JS_PAUSE : JS_RESUME,
                              (uint16_t)number};
        }
    }
    return count;
}

#include "sim/events/run_log.h"

#include "sim/decision/list_picks.h"
#include "sim/state/resources.h"

#include <string.h>

static size_t room_for(size_t needed, size_t capacity) {
    return needed > capacity ? 2 * needed + 30 : capacity;
}

/* The events follow the room for the holdings, so they move when that grows. */
static bool reserve(js_simulation *s, size_t more_held, size_t more_events) {
    js_holdings *log = s->run.holdings;
    size_t held = room_for(log->count + more_held, log->capacity);
    size_t events = room_for(log->event_count + more_events, log->event_capacity);
    if (held == log->capacity && events == log->event_capacity) {
        return true;
    }
    js_held *block = realloc(log->items, held * sizeof *block + events * sizeof *log->events);
    if (!block) {
        s->log_has_failed = true;
        return false;
    }
    log->events =
        memmove(block + held, block + log->capacity, log->event_count * sizeof *log->events);
    log->items = block;
    log->capacity = held;
    log->event_capacity = events;
    return true;
}

void js_begin_log(const js_simulation *s) {
    if (s->run.holdings) {
        s->run.holdings->event_count = 0;
        s->run.holdings->is_pulled = s->state.pulls;
    }
}

static uint32_t number_of(const js_simulation *s, const js_operation *operation) {
    return operation ? (uint32_t)(operation - s->state.queues.operations) : JS_NO_OPERATION;
}

static void log_holding(js_simulation *s, uint32_t member) {
    js_holdings *log = s->run.holdings;
    uint32_t number = s->state.resources->holders[member];
    uint32_t operation =
        number_of(s, number == JS_NO_MACHINE ? NULL : js_machine_at(&s->state, number)->running);
    size_t *latest = &s->open_holdings[member];
    if (*latest > 0) {
        log->items[*latest - 1].to = s->state.now;
    }
    if (operation == JS_NO_OPERATION) {
        *latest = 0;
    } else if ((*latest == 0 || log->items[*latest - 1].operation != operation) &&
               reserve(s, 1, 0)) {
        log->items[log->count++] = (js_held){s->state.now, s->state.now, operation, member};
        *latest = log->count;
    }
}

static void log_holdings(js_simulation *s) {
    size_t members = s->state.shop->member_count;
    uint64_t *changed = s->state.resources->changed;
    for (size_t first = 0; first < members; first += 64, changed++) {
        uint64_t all = UINT64_MAX >> (64 - js_min_size(members - first, 64));
        for (uint64_t left = s->stopped ? all : all & *changed; left != 0; left &= left - 1) {
            log_holding(s, (uint32_t)first + (uint32_t)__builtin_ctzll(left));
        }
        *changed = 0;
    }
}

static void log_event(js_simulation *s, uint32_t operation, uint32_t machine,
                      js_wait_event_kind kind) {
    js_holdings *log = s->run.holdings;
    if (reserve(s, 0, 1)) {
        log->events[log->event_count++] = (js_wait_event){s->state.now, operation, machine, kind};
    }
}

void js_log_machine(js_simulation *s, uint32_t number, js_wait_event_kind kind) {
    log_event(s, JS_NO_OPERATION, number, kind);
}

void js_log_job(js_simulation *s, uint32_t job, js_wait_event_kind kind) {
    uint32_t operation = number_of(s, js_state_operation(&s->state, job));
    s->logged_jobs[job] = (js_logged_job){operation + 1, kind == JS_IS_STRANDED};
    log_event(s, operation, s->state.jobs[job].place, kind);
}

void js_log_stranded_jobs(js_simulation *s) {
    for (size_t i = 0; i < s->state.waiting_count; i++) {
        if (!s->logged_jobs[s->state.waiting[i]].is_stranded) {
            js_log_job(s, s->state.waiting[i], JS_IS_STRANDED);
        }
    }
}

void js_log_jobs_to_route(js_simulation *s) {
    const js_shop_state *state = &s->state;
    for (size_t i = 0; i < state->pass.waiting_count; i++) {
        uint32_t job = state->waiting[i];
        bool is_new =
            s->logged_jobs[job].operation != number_of(s, js_state_operation(state, job)) + 1;
        if (!s->logged_jobs[job].is_stranded) {
            js_log_job(s, job, is_new && state->ties ? JS_BECOMES_READY : JS_IS_ROUTED);
        }
    }
}

void js_log_route(js_simulation *s, uint32_t job) {
    if (s->logged_jobs[job].is_stranded) {
        js_log_job(s, job, JS_IS_ROUTED);
    }
}

/* A machine that waits for the clock has been given a time to wake. */
static bool lacks_member_for_list(js_shop_state *state, const js_machine *machine) {
    uint32_t head = state->list_heads[machine->number];
    return head != JS_NO_OPERATION && isinf(machine->opens) && js_is_queued(state, head) &&
           !js_can_start_on(state, &state->queues.operations[head], machine->number);
}

/* It stays idle with work that it could start only to pass that over, or to be free for a pin. */
static js_wait_event_kind hindrance_of_policy(const js_shop_state *state,
                                              const js_machine *machine) {
    bool has_pins = state->lists && state->lists->reservations;
    bool lacks = state->resources != NULL;
    for (uint32_t i = 0; lacks && (state->passes_over || has_pins) && i < machine->queued; i++) {
        lacks = !js_can_start_on(state, machine->queue[i].operation, machine->number);
    }
    if (lacks) {
        return JS_LACKS_MEMBER;
    }
    return has_pins ? JS_IS_KEPT_IDLE : JS_IS_UNHINDERED;
}

static js_wait_event_kind hindrance_of(js_shop_state *state, uint32_t number) {
    const js_machine *machine = js_machine_at(state, number);
    if (machine->running) {
        if (state->resources && state->resources->holdings[number].is_paused) {
            return JS_LACKS_MEMBER;
        }
        return state->lot_ends && state->portions[number].is_starved ? JS_LACKS_PIECES
                                                                     : JS_IS_UNHINDERED;
    }
    if (machine->queued == 0) {
        return JS_IS_UNHINDERED;
    }
    if (js_follows_list(state, number)) {
        return lacks_member_for_list(state, machine) ? JS_LACKS_MEMBER : JS_IS_KEPT_IDLE;
    }
    return hindrance_of_policy(state, machine);
}

static void log_hindrances(js_simulation *s) {
    for (uint32_t number = 0; number < s->state.machine_count; number++) {
        js_wait_event_kind kind = hindrance_of(&s->state, number);
        if (kind != s->logged_hindrances[number]) {
            s->logged_hindrances[number] = (uint8_t)kind;
            js_log_machine(s, number, kind);
        }
    }
}

bool js_update_log(js_simulation *s) {
    const js_shop_state *state = &s->state;
    if (s->open_holdings) {
        log_holdings(s);
    }
    if (s->logged_jobs && !s->stopped && (state->resources || state->lot_ends || state->lists)) {
        log_hindrances(s);
    }
    return !s->log_has_failed;
}

#include "sim/decision/list_picks.h"

#include "sim/decision/named_members.h"
#include "sim/decision/reserved_work.h"
#include "sim/state/batches.h"
#include "sim/state/moves.h"
#include "sim/state/resources.h"

static uint32_t first_untaken(const js_shop_state *state, uint32_t operation) {
    while (operation != JS_NO_OPERATION && state->is_taken[operation]) {
        operation = state->lists->next[operation];
    }
    return operation;
}

bool js_is_queued(const js_shop_state *state, uint32_t operation) {
    uint32_t job = state->instance->job_of_operation[operation];
    return js_stage_of(state, job) == JS_QUEUED &&
           js_state_operation(state, job) == &state->queues.operations[operation];
}

static bool is_urgent(const js_shop_state *state, uint32_t operation) {
    return state->instance->job_details[state->instance->job_of_operation[operation]].urgent;
}

static js_served_work work_on(void *context, uint32_t number) {
    js_shop_state *state = context;
    js_holding *h = &state->resources->holdings[number];
    const js_operation *running = js_machine_at(state, number)->running;
    return running ? (js_served_work){h->needs.count, h->needs.resources, h->members,
                                      &state->lists->named[running - state->queues.operations]}
                   : (js_served_work){0};
}

/* It marks the work from before the run as taken, so that it acts only once. */
void js_take_over_members(js_shop_state *state) {
    bool is_first_pass = false;
    for (uint32_t number = 0; number < state->machine_count; number++) {
        const js_operation *running = js_machine_at(state, number)->running;
        size_t at = running ? (size_t)(running - state->queues.operations) : 0;
        if (running && state->instance->constraints->operations[at].is_started) {
            is_first_pass |= !state->is_taken[at];
            state->is_taken[at] = true;
        }
    }
    if (is_first_pass) {
        js_restore_named_members(&(js_running_work){state->shop, state->machine_count,
                                                    state->resources->is_on_shift, work_on, state});
        js_resources_reload(state);
    }
}

bool js_list_decides(js_shop_state *state, uint32_t number) {
    state->list_heads[number] = first_untaken(state, state->list_heads[number]);
    return state->list_heads[number] != JS_NO_OPERATION || state->now < state->lists->frozen_until;
}

static uint32_t next_in_batch(const js_shop_state *state, uint32_t number, uint32_t leader,
                              uint32_t last, double *room) {
    const js_operation *operations = state->queues.operations;
    uint32_t next = state->lists->next[last];
    /* A batch ends where the next was to begin, even if that one's leader has gone early. */
    while (next != JS_NO_OPERATION && state->is_taken[next] && state->lists->joins_batch[next]) {
        next = state->lists->next[next];
    }
    if (next == JS_NO_OPERATION || !state->lists->joins_batch[next] ||
        !js_may_join_batch(state, &operations[next], number, &operations[leader], *room)) {
        return JS_NO_OPERATION;
    }
    *room -= js_size_of(state, state->instance->job_of_operation[next]);
    return next;
}

uint32_t js_next_in_listed_batch(const js_shop_state *state, const js_pick *leader, uint32_t last,
                                 double *room) {
    const js_operation *first = js_state_operation(state, leader->job);
    return next_in_batch(state, leader->taker, (uint32_t)(first - state->queues.operations), last,
                         room);
}

/* Before its turn on the list. It lowers *wake to when that may change. */
static bool may_go_early(const js_shop_state *state, const js_operation *operation, uint32_t number,
                         double *wake) {
    double from = js_not_before(state, (uint32_t)(operation - state->queues.operations));
    *wake = from > state->now ? js_earlier(*wake, from) : *wake;
    return !js_has_reservations(state) ||
           (from <= state->now && js_fits_before_pin(state, operation, number));
}

static bool feeds_pin(const js_shop_state *state, uint32_t operation) {
    const js_reservation *own = js_reservation_of(state, operation);
    return own && isnan(own->pinned);
}

/* The earliest in the plan among those that could start, and of those the urgent ones if there are
 * any. */
static uint32_t find_first_waiting(js_shop_state *state, uint32_t number, bool must_be_urgent,
                                   double *wake) {
    const js_machine *machine = js_machine_at(state, number);
    uint64_t least = must_be_urgent ? UINT32_MAX : UINT64_MAX;
    uint32_t job = JS_NO_JOB;
    for (const js_waiting *row = machine->queue; row < machine->queue + machine->queued; row++) {
        uint32_t operation = (uint32_t)(row->ticket >> 32);
        uint64_t key =
            (uint64_t)!is_urgent(state, operation) << 32 | state->lists->ranks[operation];
        if (key < least && may_go_early(state, row->operation, number, wake) &&
            js_can_start_on(state, row->operation, number)) {
            least = key;
            job = js_job_of_row(state, row);
        }
    }
    return job;
}

uint32_t js_wait_until(js_shop_state *state, uint32_t number, double time) {
    js_machine_at(state, number)->opens = time;
    state->next_opening = js_earlier(state->next_opening, time);
    return JS_NO_JOB;
}

uint32_t js_pick_from_list(js_shop_state *state, uint32_t number) {
    const js_work_lists *lists = state->lists;
    uint32_t head = state->list_heads[number];
    bool is_frozen = head != JS_NO_OPERATION && !isnan(lists->frozen_starts[head]);
    double from = is_frozen ? lists->frozen_starts[head] : lists->frozen_until;
    if (state->now < from) {
        return js_wait_until(state, number, from);
    }
    double wake = INFINITY;
    uint32_t job = lists->planned && lists->reservations && !is_frozen
                       ? js_pick_pinned(state, number, &wake)
                       : JS_NO_JOB;
    if (job != JS_NO_JOB && js_state_operation(state, job) != &state->queues.operations[head]) {
        return job;
    }
    job = state->instance->job_of_operation[head];
    double room = state->shop->machines[number].capacity - js_size_of(state, job);
    bool is_here = true;
    bool gives_way = !is_frozen && js_machine_at(state, number)->urgent > 0;
    for (uint32_t at = head; at != JS_NO_OPERATION;
         at = next_in_batch(state, number, head, at, &room)) {
        is_here = is_here && js_is_queued(state, at);
        gives_way = gives_way && !is_urgent(state, at) && !feeds_pin(state, at);
        from = js_later(from, js_not_before(state, at));
    }
    uint32_t other = gives_way ? find_first_waiting(state, number, true, &wake) : JS_NO_JOB;
    if (other != JS_NO_JOB) {
        return other;
    }
    if (is_here && from <= state->now &&
        js_can_start_on(state, &state->queues.operations[head], number)) {
        return job;
    }
    wake = from > state->now ? js_earlier(wake, from) : wake;
    double patience = lists->planned ? lists->planned[head].start : INFINITY;
    if (state->now < patience) {
        return js_wait_until(state, number, js_earlier(wake, patience));
    }
    other = find_first_waiting(state, number, false, &wake);
    return other != JS_NO_JOB || wake == INFINITY ? other : js_wait_until(state, number, wake);
}

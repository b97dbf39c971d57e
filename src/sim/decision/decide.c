#include "sim/decision/decide.h"

#include "sim/decision/list_picks.h"
#include "sim/decision/pull.h"
#include "sim/decision/turns.h"
#include "sim/state/resources.h"
#include "sim/state/updates.h"

static void mark_opened_machines(js_shop_state *state) {
    state->next_opening = INFINITY;
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_machine *machine = js_machine_at(state, number);
        if (machine->opens <= state->now) {
            machine->opens = INFINITY;
            js_state_mark_pending(state, number);
        }
        state->next_opening = js_earlier(state->next_opening, machine->opens);
    }
}

static void deliver(js_shop_state *state) {
    while (state->next_arrival <= state->now) {
        js_transport next = state->transports[state->first_moving];
        if (state->jobs[next.job].stage == JS_RESTING) {
            js_unlist_next_transport(state);
            js_state_await_route(state, next.job, state->machine_count);
        } else if (JS_RARELY(next.machine != JS_NO_MACHINE &&
                             js_must_move_on(js_machine_at(state, next.machine), next.operation))) {
            state->jobs[next.job].place = next.machine;
            js_state_withdraw(state, next.job);
            js_state_await_route(state, next.job, state->machine_count);
        } else {
            js_deliver_next(state);
        }
    }
}

void js_pass_begin(js_shop_state *state, uint32_t first_picker) {
    js_pass *pass = &state->pass;
    deliver(state);
    if (state->next_opening <= state->now) {
        mark_opened_machines(state);
    }
    /* The rest is as a pass leaves it. Clearing it all would cost more than most passes do. */
    pass->phase = first_picker != JS_NO_MACHINE ? JS_FIRST_PICK : JS_ROUTING;
    pass->first_picker = first_picker;
    pass->next_waiting = pass->next_pending = 0;
    if (JS_RARELY(state->lists) && state->lists->named &&
        state->now == js_instance_start(state->instance)) {
        js_take_over_members(state);
    }
    if (js_resources_need_clock(state)) { /* paused operations get free members first */
        pass->decision_count = (uint32_t)js_resources_follow_clock(state, state->decisions);
    }
    pass->waiting_count = (uint32_t)state->waiting_count;
    state->waiting_count = 0;
    if (js_takes_papers_turns(state)) {
        js_sort_machines(state->pending, state->pending_count);
    }
}

static bool pick_first(js_shop_state *state) {
    js_pass *pass = &state->pass;
    js_machine *machine = js_machine_at(state, pass->first_picker);
    js_waiting *row = js_choose_start(state, machine, true);
    if (!row) {
        return false;
    }
    machine->advised = state->starts[pass->start_count++] = js_job_of_row(state, row);
    pass->first_pick = js_hide_pick(state, machine, row);
    return true;
}

JS_HOT void list_pending_up_to(js_shop_state *state, uint32_t last) {
    uint32_t next = state->pass.next_pending;
    uint32_t count = state->pass.starter_count;
    for (; next < state->pending_count && state->pending[next] <= last; next++) {
        state->starters[count++] = state->pending[next];
    }
    state->pass.next_pending = next;
    state->pass.starter_count = count;
}

static bool route(js_shop_state *state, uint32_t job) {
    js_pass *pass = &state->pass;
    const js_operation *operation = js_state_operation(state, job);
    if (state->pulls && operation->candidate_count > 1) {
        js_share(state, job, operation);
        return true;
    }
    const js_candidate *chosen = js_route(state, job, operation, true);
    if (js_is_at_decision(state, true)) {
        return false;
    }
    if (!chosen) {
        js_state_await_route(state, job, state->machine_count); /* into a place that is passed */
        return true;
    }
    state->decisions[pass->decision_count++] = (js_decision){.job = job, .action = JS_ROUTE};
    js_machine *machine = js_machine_at(state, chosen->machine);
    if (state->jobs[job].stage == JS_QUEUED && !machine->pending && !machine->running) {
        machine->pending = true;
        state->starters[pass->starter_count++] = chosen->machine;
    }
    return true;
}

/* It lists the machines that may start too. In the paper's order, one that is pending comes just
 * before the job that left it is routed. */
static bool route_all(js_shop_state *state) {
    js_pass *pass = &state->pass;
    bool has_papers_order = js_takes_papers_turns(state);
    for (; pass->next_waiting < pass->waiting_count; pass->next_waiting++) {
        uint32_t job = state->waiting[pass->next_waiting];
        if (has_papers_order) {
            list_pending_up_to(state, state->jobs[job].machine);
        }
        if (!route(state, job)) {
            return false;
        }
    }
    list_pending_up_to(state, UINT32_MAX);
    state->pending_count = 0;
    if (!has_papers_order) {
        js_sort_machines(state->starters, pass->starter_count);
    }
    return true;
}

void js_pass_route(js_shop_state *state) {
    state->pass.stops = false;
    route_all(state);
}

bool js_pass_continue(js_shop_state *state, bool stops) {
    js_pass *pass = &state->pass;
    pass->stops = stops;
    if (pass->phase == JS_FIRST_PICK) {
        if (!pick_first(state)) {
            return false;
        }
        pass->phase = JS_ROUTING;
    }
    if (pass->phase == JS_ROUTING) {
        if (!route_all(state)) {
            return false;
        }
        pass->phase = JS_STARTING;
        if (pass->starter_count > 0) {
            js_begin_turns(state);
        }
    }
    return pass->starter_count == 0 || js_take_turns(state);
}

size_t js_pass_end(js_shop_state *state) {
    js_pass *pass = &state->pass;
    size_t count = pass->decision_count;
    for (size_t i = 0; i < pass->start_count; i++) {
        state->decisions[count++] = (js_decision){.job = state->starts[i], .action = JS_START};
    }
    pass->phase = JS_NO_PASS;
    pass->decision_count = pass->start_count = 0;
    return count;
}

size_t js_state_decide(js_shop_state *state) {
    js_pass_begin(state, JS_NO_MACHINE);
    js_pass_continue(state, false);
    return js_pass_end(state);
}

js_choice js_state_option(const js_shop_state *state, uint32_t option) {
    const js_decision_point *point = &state->pass.point;
    if (point->kind == JS_MAR) {
        return (js_choice){point->job, state->choices[option].machine};
    }
    if (js_is_contest(point)) {
        const js_pick *pick = &state->resources->picks[option];
        return (js_choice){pick->job, pick->taker};
    }
    const js_waiting *row = &js_machine_at(state, point->machine)->queue[option];
    return (js_choice){js_job_of_row(state, row), point->machine};
}

static bool is_ranked(const uint32_t *ranking, uint32_t count, uint32_t option) {
    bool found = false;
    for (uint32_t i = 0; i < count; i++) {
        found |= ranking[i] == option;
    }
    return found;
}

/* Copies what the rule was shown of the other options, in order. */
static uint32_t list_unranked(const js_shop_state *state, const uint32_t *ranking, uint32_t ranked,
                              js_waiting *rows) {
    const js_decision_point *point = &state->pass.point;
    uint32_t count = 0;
    for (uint32_t option = 0; option < point->count; option++) {
        if (is_ranked(ranking, ranked, option)) {
            continue;
        }
        if (point->kind == JS_MAR) {
            ((js_candidate *)rows)[count] = state->choices[option];
        } else {
            rows[count] = js_is_contest(point)
                              ? state->resources->contenders[option]
                              : js_machine_at(state, point->machine)->queue[option];
            rows[count].ticket = (rows[count].ticket & ~(uint64_t)UINT32_MAX) | count;
        }
        count++;
    }
    return count;
}

/* A rule only picks the best, so it is asked again without those that it has picked. */
uint32_t js_state_rank_options(const js_shop_state *state, js_waiting *rows, uint32_t *ranking,
                               uint32_t most) {
    const js_decision_point *point = &state->pass.point;
    const js_chooser *rule = point->kind == JS_MAR ? &state->queues.mar : &state->queues.jsr;
    uint32_t ranked = 1;
    ranking[0] = point->advice;
    for (; ranked < most && ranked < point->count; ranked++) {
        uint32_t count = list_unranked(state, ranking, ranked, rows);
        uint32_t best =
            count > 1 ? rule->choose(rows, count, state->now, &state->queues.view, rule->context)
                      : 0;
        ranking[ranked] = 0;
        while (is_ranked(ranking, ranked, ranking[ranked]) || best > 0) {
            best -= !is_ranked(ranking, ranked, ranking[ranked]);
            ranking[ranked]++;
        }
    }
    return ranked;
}

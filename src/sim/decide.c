/* Machines choose in the order of the paper's loop, since RND's draws and the last bit of WINQ
 * depend on it. */
#include "sim/decide.h"

#include "sim/constrained_starts.h"
#include "sim/pull.h"
#include "sim/resources.h"
#include "sim/updates.h"

typedef struct {
    js_shop_state *state;
    size_t decision_count;
    size_t starter_count;
} decision_pass;

static bool route(decision_pass *r, uint32_t job) {
    js_shop_state *state = r->state;
    const js_operation *operation = js_state_operation(state, job);
    const js_candidate *chosen = js_route(state, job, operation);
    if (!chosen) {
        return false;
    }
    state->decisions[r->decision_count++] = (js_decision){.job = job, .action = JS_ROUTE};
    if (state->jobs[job].stage == JS_MOVING) {
        return true;
    }
    if (!js_machine_at(state, chosen->machine)->pending) {
        js_machine_at(state, chosen->machine)->pending = true;
        state->starters[r->starter_count++] = chosen->machine;
    }
    return true;
}

/* A machine that is pending is listed just before the job that left it is routed. */
static void route_all(decision_pass *r) {
    js_shop_state *state = r->state;
    size_t count = state->waiting_count;
    size_t listed = 0;
    state->waiting_count = 0;
    js_sort_machines(state->pending, state->pending_count);
    for (size_t next = 0; next < count; next++) {
        uint32_t job = state->waiting[next];
        while (listed < state->pending_count &&
               state->pending[listed] <= state->jobs[job].machine) {
            state->starters[r->starter_count++] = state->pending[listed++];
        }
        if (!route(r, job)) {
            js_state_await_route(state, job,
                                 state->machine_count); /* into a place that is passed */
        }
    }
    while (listed < state->pending_count) {
        state->starters[r->starter_count++] = state->pending[listed++];
    }
    state->pending_count = 0;
}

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

static size_t decide_by_pulling(js_shop_state *state) {
    js_pulled pulled = {0};
    for (size_t next = 0; next < state->waiting_count; next++) {
        uint32_t job = state->waiting[next];
        if (js_release_to_candidates(state, job, js_state_operation(state, job))) {
            state->decisions[pulled.decision_count++] =
                (js_decision){.job = job, .action = JS_ROUTE};
        }
    }
    state->waiting_count = 0;
    js_pull_for_pending(state, &pulled);
    for (size_t i = 0; i < pulled.starter_count; i++) {
        uint32_t job = js_machine_at(state, state->starters[i])->advised;
        state->decisions[pulled.decision_count++] = (js_decision){.job = job, .action = JS_START};
    }
    return pulled.decision_count;
}

/* Paused operations get free members before any other does. */
static size_t decide_with_constraints(js_shop_state *state) {
    size_t count = state->resources ? js_resources_follow_clock(state, state->decisions) : 0;
    size_t waiting = state->waiting_count;
    state->waiting_count = 0;
    for (size_t next = 0; next < waiting; next++) {
        uint32_t job = state->waiting[next];
        const js_operation *operation = js_state_operation(state, job);
        if (state->pulls && operation->candidate_count > 1) {
            js_release_to_candidates(state, job, operation);
            continue;
        }
        const js_candidate *chosen = js_route(state, job, operation);
        if (!chosen) {
            js_state_await_route(state, job, state->machine_count);
            continue;
        }
        state->decisions[count++] = (js_decision){.job = job, .action = JS_ROUTE};
        if (state->jobs[job].stage == JS_QUEUED) {
            js_mark_pending(state, chosen->machine);
        }
    }
    return state->pending_count > 0 ? js_choose_constrained_starts(state, count) : count;
}

size_t js_state_decide(js_shop_state *state) {
    decision_pass r = {.state = state};
    deliver(state);
    if (state->next_opening <= state->now) {
        mark_opened_machines(state);
    }
    if (state->shop->features & (JS_HAS_RESOURCES | JS_HAS_BATCHES) || state->lists) {
        return decide_with_constraints(state);
    }
    if (state->pulls) {
        return decide_by_pulling(state);
    }
    route_all(&r);
    for (size_t i = 0; i < r.starter_count; i++) {
        uint32_t number = state->starters[i];
        js_machine *machine = js_machine_at(state, number);
        machine->pending = false;
        bool is_free = !machine->running && machine->queued > 0 && machine->advised == JS_NO_JOB;
        const js_waiting *row = is_free ? js_choose_start(state, machine) : NULL;
        if (row) {
            machine->advised = js_job_of_row(state, row);
            machine->advised_place = (uint32_t)(row - machine->queue);
            state->decisions[r.decision_count++] =
                (js_decision){.job = machine->advised, .action = JS_START};
        }
    }
    return r.decision_count;
}

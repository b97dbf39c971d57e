#include "sim/state/precedence.h"

#include "base/memory.h"
#include "problem/instance/waits.h"
#include "sim/state/moves.h"

/* By the machine that a job has left, then by its number. */
static int by_routing_order(const void *first, const void *second, void *context) {
    const js_live_job *jobs = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return JS_ORDER(jobs[a].machine, jobs[b].machine, JS_ORDER(a, b, 0));
}

void js_state_await_route(js_shop_state *state, uint32_t job, uint32_t left) {
    js_live_job *jobs = state->jobs;
    jobs[job].stage = JS_WAITING;
    jobs[job].machine = left;
    size_t place = state->waiting_count++;
    for (; !state->defers_sorting && place > 0 &&
           by_routing_order(&state->waiting[place - 1], &job, jobs) >= 0;
         place--) {
        state->waiting[place] = state->waiting[place - 1];
    }
    state->waiting[place] = job;
}

void js_state_sort_waiting(js_shop_state *state) {
    qsort_r(state->waiting, state->waiting_count, sizeof *state->waiting, by_routing_order,
            state->jobs);
}

void js_state_rest_until(js_shop_state *state, uint32_t job, double time, uint32_t left) {
    if (time <= state->now) {
        js_state_await_route(state, job, left);
        return;
    }
    state->jobs[job].stage = JS_RESTING;
    state->jobs[job].machine = state->machine_count;
    state->jobs[job].arrival = time;
    js_transport rest = {time, 0, js_state_operation(state, job), job, JS_NO_MACHINE};
    js_list_transport(state,
                      state->defers_sorting ? (js_transport){INFINITY, .job = JS_NO_JOB} : rest);
    if (state->defers_sorting) { /* that one was listed last */
        state->transports[state->first_moving + state->moving_count - 1] = rest;
    }
}

/* A job sets off in time to be at its machine when the pin says, and not by a rounding before. */
static double departure_for(const js_shop_state *state, uint32_t job, double pinned) {
    const double *transports = js_transports_of(state, job);
    const js_operation *operation = js_state_operation(state, job);
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    double transport = transports ? INFINITY : 0;
    for (size_t i = 0; transports && i < operation->candidate_count;
         i++) { /* a what-if adds some */
        transport = js_earlier(transport, transports[candidates[i].machine]);
    }
    double departure = pinned - transport;
    return js_arrival_after(state, departure, transport) >= pinned ? departure
                                                                   : nextafter(departure, INFINITY);
}

static double routing_time(const js_shop_state *state, uint32_t job, double ready) {
    const js_constraints *c = state->instance->constraints;
    const js_operation_constraints *own =
        &c->operations[js_state_operation(state, job) - state->queues.operations];
    ready = js_when_available(own, ready);
    /* Work lists say themselves when a pinned operation starts. */
    return js_is_pinned(own) && !state->lists
               ? js_later(departure_for(state, job, own->pinned), ready)
               : ready;
}

void js_state_reach_operation(js_shop_state *state, uint32_t job, double ready, uint32_t left) {
    if (state->instance->constraints) {
        state->ties[job].wait_end = ready;
        ready = routing_time(state, job, ready);
    }
    js_state_rest_until(state, job, ready, left);
}

/* For a job whose parts are all there. A dispatcher may take it over in the middle of its route. */
static void begin_route(js_shop_state *state, uint32_t job) {
    const js_operation *first = js_state_operation(state, job);
    js_delay outside =
        state->instance->constraints->operations[first - state->queues.operations].outside_before;
    double ready = js_later(state->ties[job].ready, first->release);
    js_state_reach_operation(state, job, js_delay_end(state->shop, outside, ready),
                             state->machine_count);
}

static int by_arrival(const void *first, const void *second) {
    const js_transport *a = first;
    const js_transport *b = second;
    return JS_ORDER(a->arrival, b->arrival, JS_ORDER(a->job, b->job, 0));
}

/* Putting each in its place takes a walk through the list, so many are sorted together. */
enum { FEW = 32 };

void js_state_count_move(js_shop_state *state, size_t *moves) {
    state->defers_sorting += ++*moves == FEW;
}

void js_state_end_moves(js_shop_state *state, size_t moves) {
    if (moves >= FEW && --state->defers_sorting == 0) {
        js_transport *transports = state->transports + state->first_moving;
        js_state_sort_waiting(state);
        qsort(transports, state->moving_count, sizeof *transports, by_arrival);
        state->next_arrival = transports->arrival;
    }
}

bool js_state_hold(js_shop_state *state, uint32_t job) {
    const js_constraints *c = state->instance->constraints;
    js_job_ties *ties = &state->ties[job];
    ties->parts_left = 0;
    ties->ready = js_later(ties->ready, c->jobs[job].ready);
    JS_EACH_LINK(link, c, c->jobs[job].first_as_assembly, next_of_assembly) {
        ties->parts_left +=
            link->part < state->instance->job_count && !state->ties[link->part].has_left;
    }
    if (ties->parts_left > 0) {
        state->jobs[job].stage = JS_HELD;
        state->jobs[job].machine = state->machine_count;
    }
    return ties->parts_left > 0;
}

void js_state_admit(js_shop_state *state, uint32_t job) {
    if (!state->instance->constraints) {
        js_state_await_route(state, job, state->machine_count);
    } else if (!js_state_hold(state, job)) {
        begin_route(state, job);
    }
}

void js_state_release_assemblies(js_shop_state *state, uint32_t part, double ready) {
    const js_constraints *c = state->instance->constraints;
    if (!c) {
        return;
    }
    state->ties[part].has_left = true;
    size_t released = 0;
    JS_EACH_LINK(link, c, c->jobs[part].first_as_part, next_of_part) {
        uint32_t job = link->assembly;
        if (job < state->instance->job_count) { /* the early part of an instance may lack it */
            js_job_ties *ties = &state->ties[job];
            ties->ready = js_later(ties->ready, ready);
            if (state->jobs[job].stage == JS_HELD && --ties->parts_left == 0) {
                js_state_count_move(state, &released);
                begin_route(state, job);
            }
        }
    }
    js_state_end_moves(state, released);
}

double js_wait_end(const js_shop_state *state, const js_operation *operation) {
    const js_constraints *c = state->instance->constraints;
    return c ? js_lag_end(state->shop, &c->operations[operation - state->queues.operations],
                          state->now)
             : state->now;
}

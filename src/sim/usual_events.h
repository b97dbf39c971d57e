/* The inner loop of a shop with features, compiled once for each instruction set. Define LOOP, its
 * name, before including it. An event that is alone in its instant needs none of the lists that
 * js_state_decide keeps in order, and otherwise takes the same steps. */
#ifndef JS_SIM_USUAL_EVENTS_H
#define JS_SIM_USUAL_EVENTS_H

#include "sim/feature_run.h"
#include "sim/pull.h"
#include "sim/updates.h"

/* An idle machine that is open starts a lone job at once, with no need to queue it. */
JS_HOT bool can_start_at_once(const js_shop_state *state, uint32_t number) {
    const js_machine *machine = &state->queues.view.machines[number];
    const js_machine_state *own = &state->machine_states[number];
    return machine->queued == 0 && own->penalty == 0 &&
           state->now < own->open_until - js_time_tolerance(state->now);
}

JS_HOT void start_at_once(js_feature_run *s, js_event_list events, uint32_t job,
                          const js_operation *operation, js_candidate chosen) {
    js_shop_state *state = &s->state;
    double setup = js_occupy(state, job, chosen.machine, operation, chosen.time, 0);
    js_replan(state, chosen.machine);
    state->jobs[job].place = chosen.machine;
    begin_work(s, events, job, chosen.machine, chosen.time, setup);
}

/* Seldom does a machine with a queue stand idle but for being closed or down. */
static void queue_at_idle_machine(js_feature_run *s, uint32_t job, const js_operation *operation,
                                  js_candidate chosen) {
    js_join_queue(&s->state, job, operation, chosen, s->state.now);
    js_waiting *row = js_choose_start(&s->state, chosen.machine);
    if (row) {
        start_row(s, s->events, chosen.machine, row);
    }
}

JS_HOT void reach_machine(js_feature_run *s, js_event_list events, uint32_t job,
                          const js_operation *operation, js_candidate chosen) {
    js_shop_state *state = &s->state;
    if (state->queues.view.machines[chosen.machine].running) {
        js_join_queue(state, job, operation, chosen, state->now);
    } else if (can_start_at_once(state, chosen.machine)) {
        start_at_once(s, events, job, operation, chosen);
    } else {
        queue_at_idle_machine(s, job, operation, chosen);
    }
}

/* Returns its machine if it is there already. */
JS_HOT const js_candidate *route(js_shop_state *state, uint32_t job,
                                 const js_operation *operation) {
    const js_candidate *chosen = js_route(state, job, operation);
    if (JS_RARELY(!chosen)) {
        js_state_await_route(state, job, state->machine_count);
    }
    return state->jobs[job].stage == JS_QUEUED ? chosen : NULL;
}

/* For a machine that has just been left, in a shop without features. */
static js_hidden_pick hide_pick(js_shop_state *state, uint32_t number) {
    js_waiting *row = js_choose_start(state, number);
    js_hidden_pick pick = js_queues_hide_pick(&state->queues, number, row, state->now);
    js_leave_queue(state, js_job_of_row(state, row), number, row);
    return pick;
}

static void start_hidden_pick(js_feature_run *s, uint32_t number, js_hidden_pick pick) {
    js_shop_state *state = &s->state;
    uint32_t job = js_state_job_of(state, pick.operation);
    js_queues_show_pick(&state->queues, number, pick);
    begin_work(s, s->events, job, number, pick.time,
               js_occupy(state, job, number, pick.operation, pick.time, 0));
}

JS_HOT void run_completion(js_feature_run *s, js_event_list events, uint32_t number) {
    js_shop_state *state = &s->state;
    const js_machine *machines = state->queues.view.machines;
    const js_operation *operation = machines[number].running;
    uint32_t job = state->instance->job_of_operation[operation - state->queues.operations];
    state->now = s->ends[number];
    s->result.operations++;
    js_leave_machine(state, number);
    js_hidden_pick pick = {0};
    if (JS_RARELY(s->instance->conventions.event_order == JS_PICK_FIRST) &&
        machines[number].queued > 0) {
        pick = hide_pick(state, number);
    }
    uint32_t other = JS_NO_MACHINE; /* an idle one that gets the job */
    if (operation->operations_left == 1) {
        state->jobs[job].stage = JS_ABSENT;
        complete(s, job, operation);
        if (JS_RARELY(s->stopped)) {
            return;
        }
    } else {
        state->jobs[job].done++;
        const js_candidate *chosen = route(state, job, operation + 1);
        if (chosen) {
            js_join_queue(state, job, operation + 1, *chosen, state->now);
            other = machines[chosen->machine].running || chosen->machine == number
                        ? other
                        : chosen->machine;
        }
    }
    /* Both choose before either starts. */
    js_waiting *row =
        machines[number].queued > 0 && !pick.operation ? js_choose_start(state, number) : NULL;
    js_waiting *other_row = other != JS_NO_MACHINE ? js_choose_start(state, other) : NULL;
    if (row) {
        start_row(s, events, number, row);
    } else if (pick.operation) {
        start_hidden_pick(s, number, pick);
    } else {
        js_event_list_set(events, number, JS_NO_EVENT);
    }
    if (other_row) {
        start_row(s, events, other, other_row);
    }
}

/* Under pull routing, machines take turns even after a lone event. */
JS_HOT void start_pulled(js_feature_run *s, js_event_list events) {
    js_pulled pulled = {0};
    js_pull_for_pending(&s->state, &pulled);
    for (size_t i = 0; i < pulled.starter_count; i++) {
        start_advised(s, events, s->state.starters[i]);
    }
}

/* Returns the job's next operation, or NULL. */
JS_HOT const js_operation *finish_for_pulling(js_feature_run *s, js_event_list events,
                                              uint32_t number, uint32_t *job) {
    js_shop_state *state = &s->state;
    const js_operation *operation = state->queues.view.machines[number].running;
    *job = state->instance->job_of_operation[operation - state->queues.operations];
    state->now = s->ends[number];
    s->result.operations++;
    if (state->passes_over) {
        js_wake_sharers(state, number);
    }
    js_leave_machine(state, number);
    js_event_list_set(events, number, JS_NO_EVENT);
    js_mark_pending(state, number);
    if (operation->operations_left == 1) {
        state->jobs[*job].stage = JS_ABSENT;
        complete(s, *job, operation);
        return NULL;
    }
    state->jobs[*job].done++;
    return operation + 1;
}

JS_HOT bool is_usual_release(const js_feature_run *s) {
    const js_job *job = &s->instance->jobs[s->next_job];
    return job[1].release > job->release && job != s->stop_job &&
           s->jobs_in_shop < s->instance->limits.max_jobs_in_shop &&
           isinf(cancellation_of(s, s->next_job));
}

typedef enum { COMPLETION, ARRIVAL, RELEASE, UNUSUAL } event_kind;

/* What comes next. For a completion, it sets the machine's number. */
JS_HOT event_kind next_event(const js_feature_run *s, js_event_list events, uint32_t *number) {
    const js_shop_state *state = &s->state;
    js_event first = js_event_list_first(events);
    *number = (uint32_t)js_event_source(events, first);
    double release = s->instance->jobs[s->next_job].release;
    double arrival = state->next_arrival;
    double unusual = js_earlier(s->next_disruption, state->next_opening);
    double newcomer = js_earlier(release, arrival);
    if (js_event_at(events, newcomer, events.leaves - 1) >= first) {
        return s->ends[*number] >= js_earlier(unusual, newcomer) ||
                       js_events_close(events, first, js_event_list_first_other(events, *number))
                   ? UNUSUAL
                   : COMPLETION;
    }
    if (newcomer >= unusual) {
        return UNUSUAL;
    }
    if (arrival < release) {
        return ARRIVAL;
    }
    return arrival == release || !is_usual_release(s) ? UNUSUAL : RELEASE;
}

/* Returns its first operation. */
JS_HOT const js_operation *release_next(js_feature_run *s, uint32_t *job) {
    js_shop_state *state = &s->state;
    *job = s->next_job++;
    const js_operation *operation = js_state_operation(state, *job);
    state->now = s->instance->jobs[*job].release;
    state->jobs[*job].place = JS_NO_MACHINE;
    s->jobs_in_shop++;
    __builtin_prefetch(operation + operation->operations_left);
    __builtin_prefetch(state->queues.candidates + s->instance->jobs[*job + 1].first_candidate);
    return operation;
}

JS_HOT void run_pushing(js_feature_run *s, js_event_list events) {
    js_shop_state *state = &s->state;
    /* A job that waits for a machine tries again at every instant. */
    while (!s->stopped && state->waiting_count == 0) {
        uint32_t number = 0;
        event_kind kind = next_event(s, events, &number);
        if (kind == COMPLETION) {
            run_completion(s, events, number);
        } else if (kind == ARRIVAL) {
            const js_transport *next = &state->transports[state->first_moving];
            if (state->down[next->machine] ||
                (next[1].arrival == next->arrival &&
                 !state->queues.view.machines[next->machine].running)) {
                return;
            }
            state->now = next->arrival;
            js_end_next_transport(state);
            reach_machine(s, events, next->job, next->operation,
                          (js_candidate){next->time, next->machine});
        } else if (kind == RELEASE) {
            uint32_t job = 0;
            const js_operation *operation = release_next(s, &job);
            const js_candidate *chosen = route(state, job, operation);
            if (chosen) {
                reach_machine(s, events, job, operation, *chosen);
            }
        } else {
            return;
        }
    }
}

/* A job that moves to one machine has no other, so it never has to move on. */
JS_HOT void run_pulling(js_feature_run *s, js_event_list events) {
    js_shop_state *state = &s->state;
    while (!s->stopped) {
        uint32_t number = 0;
        uint32_t job = 0;
        const js_operation *ready = NULL;
        event_kind kind = next_event(s, events, &number);
        if (kind == COMPLETION) {
            ready = finish_for_pulling(s, events, number, &job);
        } else if (kind == ARRIVAL) {
            state->now = state->next_arrival;
            do {
                js_deliver_next(state);
            } while (state->next_arrival == state->now);
        } else if (kind == RELEASE) {
            ready = release_next(s, &job);
        } else {
            return;
        }
        if (ready) {
            js_release_to_candidates(state, job, ready);
        }
        if (!s->stopped) {
            start_pulled(s, events);
        }
    }
}

JS_HOT void run_events(js_feature_run *s, js_event_list events) {
    if (s->state.pulls) {
        run_pulling(s, events);
    } else {
        run_pushing(s, events);
    }
}

/* With the tree's size as a constant, the compiler unrolls the walks along it. */
void LOOP(js_feature_run *s) {
    if (s->events.leaves == JS_USUAL_LEAVES) {
        run_events(s, (js_event_list){s->events.tree, JS_USUAL_LEAVES});
    } else {
        run_events(s, s->events);
    }
}

#endif

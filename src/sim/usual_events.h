/* The inner loop of a shop with features, compiled once for each instruction set. Define LOOP, its
 * name, before including it. An event that is alone in its instant needs none of the lists that
 * js_state_decide keeps in order, and otherwise takes the same steps. */
#ifndef JS_SIM_USUAL_EVENTS_H
#define JS_SIM_USUAL_EVENTS_H

#include "sim/feature_run.h"
#include "sim/pull.h"
#include "sim/updates.h"

/* A job that has come to its machine. */
typedef struct {
    const js_operation *operation; /* NULL for none */
    uint32_t job;
    js_candidate chosen;
} newcomer;

/* An idle machine that is open starts a lone job at once, with no need to queue it. */
JS_HOT bool can_start_at_once(const js_machine *machine, double now) {
    return !machine->running && machine->queued == 0 && !(machine->penalty > 0) &&
           js_is_surely_open(machine, now);
}

JS_HOT void start_at_once(js_feature_run *s, js_event_list events, newcomer n) {
    js_machine *machine = js_machine_at(&s->state, n.chosen.machine);
    double setup = js_occupy(&s->state, n.job, machine, n.operation, n.chosen.time, 0);
    js_replan(machine);
    s->state.jobs[n.job].place = n.chosen.machine;
    begin_work(s, events, n.job, machine, n.chosen.time, setup);
}

/* Seldom does a machine with a queue stand idle but for being closed or down. `left` is NULL, or
 * one that an operation has just left. Both choose before either starts. */
JS_APART void offer_to_idle_machine(js_feature_run *s, js_machine *idle, js_machine *left) {
    js_machine *starters[] = {left, idle};
    js_waiting *rows[] = {left && left->queued > 0 ? js_choose_start(&s->state, left) : NULL, NULL};
    rows[1] = js_choose_start(&s->state, idle);
    for (size_t i = 0; i < JS_COUNT(rows); i++) {
        if (rows[i]) {
            start_row(s, s->events, starters[i], rows[i]);
        }
    }
}

/* Returns none if the job is on its way, or waits for a machine to come up. */
JS_HOT newcomer route(js_shop_state *state, uint32_t job, const js_operation *operation,
                      const double *transports) {
    const js_candidate *chosen = js_assign(state, job, operation);
    if (JS_RARELY(!chosen)) {
        js_state_await_route(state, job, state->machine_count);
    } else if (!js_set_off(state, job, operation, *chosen, transports)) {
        return (newcomer){operation, job, *chosen};
    }
    return (newcomer){0};
}

/* Takes the operation off its machine, and returns the job's next or NULL. */
JS_HOT const js_operation *finish(js_feature_run *s, js_machine *machine, uint32_t *job) {
    js_shop_state *state = &s->state;
    const js_operation *operation = machine->running;
    *job = state->instance->job_of_operation[operation - state->queues.operations];
    s->result.operations++;
    js_leave_machine(state, machine);
    if (operation->operations_left == 1) {
        state->jobs[*job].stage = JS_ABSENT;
        complete(s, *job, operation);
        return NULL;
    }
    state->jobs[*job].done++;
    return operation + 1;
}

/* Only a shop without features has the event order pick-first. */
JS_APART void complete_picking_first(js_feature_run *s, js_machine *machine) {
    js_shop_state *state = &s->state;
    uint32_t job = 0;
    const js_operation *next = finish(s, machine, &job);
    js_waiting *row = js_choose_start(state, machine);
    uint32_t picked = js_job_of_row(state, row);
    js_hidden_pick pick = js_queues_hide_pick(&state->queues, machine->number, row, state->now);
    js_leave_queue(state, picked, machine, row);
    if (s->stopped) {
        return;
    }
    js_machine *other = next ? js_machine_at(state, js_route(state, job, next)->machine) : machine;
    row = other != machine && !other->running ? js_choose_start(state, other) : NULL;
    js_queues_show_pick(&state->queues, machine->number, pick);
    begin_work(s, s->events, picked, machine, pick.time,
               js_occupy(state, picked, machine, pick.operation, pick.time, 0));
    if (row) {
        start_row(s, s->events, other, row);
    }
}

JS_HOT bool is_usual_release(const js_feature_run *s) {
    const js_job *job = &s->instance->jobs[s->next_job];
    return job[1].release > job->release && job != s->stop_job &&
           s->jobs_in_shop < s->instance->limits.max_jobs_in_shop &&
           isinf(cancellation_of(s, s->next_job));
}

typedef enum { COMPLETION, ARRIVAL, RELEASE, UNUSUAL } event_kind;

/* What comes next. For a completion it gives the machine, moves the clock, and takes the event off
 * the list. */
JS_HOT event_kind next_event(js_feature_run *s, js_event_list events, js_machine **machine) {
    js_shop_state *state = &s->state;
    js_event first = s->first_end;
    double arrival = state->next_arrival;
    double unusual = js_earlier(s->next_disruption, state->next_opening);
    double coming = js_earlier(s->next_release, arrival);
    if (js_event_at(events, coming, events.leaves - 1) < first) {
        if (JS_RARELY(coming >= unusual)) {
            return UNUSUAL;
        }
        if (arrival < s->next_release) {
            return ARRIVAL;
        }
        return arrival > s->next_release && is_usual_release(s) ? RELEASE : UNUSUAL;
    }
    size_t number = js_event_source(events, first);
    double end = s->ends[number];
    if (JS_RARELY(end >= js_earlier(unusual, coming))) {
        return UNUSUAL;
    }
    s->first_end = js_event_list_set(events, number, JS_NO_EVENT);
    if (JS_RARELY(js_events_close(events, first, s->first_end))) {
        js_event_list_set(events, number, first);
        return UNUSUAL;
    }
    state->now = end;
    *machine = js_machine_at(state, (uint32_t)number);
    return COMPLETION;
}

/* Returns its first operation. */
JS_HOT const js_operation *release_next(js_feature_run *s, uint32_t *job) {
    js_shop_state *state = &s->state;
    *job = s->next_job++;
    const js_operation *operation = js_state_operation(state, *job);
    state->now = s->next_release;
    s->next_release = s->instance->jobs[*job + 1].release;
    state->jobs[*job].place = JS_NO_MACHINE;
    s->jobs_in_shop++;
    js_fetch_jobs_after(&s->prefetcher, &s->instance->jobs[*job]);
    return operation;
}

/* False if the loop has to end. A newcomer that can start at once is left to do so, after the
 * machine that it has left. */
JS_HOT bool run_completion(js_feature_run *s, js_event_list events, js_machine *machine,
                           newcomer *n) {
    js_shop_state *state = &s->state;
    if (JS_RARELY(s->instance->conventions.event_order == JS_PICK_FIRST) && machine->queued > 0) {
        complete_picking_first(s, machine);
        return !s->stopped;
    }
    uint32_t job = 0;
    const js_operation *next = finish(s, machine, &job);
    if (next) {
        *n = route(state, job, next, machine->transports);
    } else if (JS_RARELY(s->stopped)) {
        return false;
    }
    js_machine *other = js_machine_at(state, n->chosen.machine);
    if (n->operation && !can_start_at_once(other, state->now)) {
        js_join_queue(state, job, n->operation, n->chosen, state->now);
        n->operation = NULL;
        if (JS_RARELY(!other->running && other != machine)) {
            offer_to_idle_machine(s, other, machine);
            return true;
        }
    }
    if (machine->queued > 0 && js_is_open_for_work(state, machine)) {
        start_row(s, events, machine,
                  machine->queue + js_choose_row(state, machine, machine->queued));
    }
    return true;
}

/* False if the job finds its machine down, or another comes to an idle one in the same instant. */
JS_HOT bool take_arrival(js_shop_state *state, newcomer *n) {
    const js_transport *next = &state->transports[state->first_moving];
    const js_machine *machine = js_machine_at(state, next->machine);
    if (JS_RARELY(machine->penalty > 0 ||
                  (!(next[1].arrival > next->arrival) && !machine->running))) {
        return false;
    }
    state->now = next->arrival;
    *n = (newcomer){next->operation, next->job, {next->time, next->machine}};
    js_end_next_transport(state);
    return true;
}

/* False if the newcomer can start at once, and so joins no queue. */
JS_HOT bool has_to_queue(js_feature_run *s, newcomer n) {
    js_machine *machine = js_machine_at(&s->state, n.chosen.machine);
    if (can_start_at_once(machine, s->state.now)) {
        return false;
    }
    js_join_queue(&s->state, n.job, n.operation, n.chosen, s->state.now);
    if (JS_RARELY(!machine->running)) {
        offer_to_idle_machine(s, machine, NULL);
    }
    return true;
}

/* A job that waits for a machine tries again at every instant, which the general way does. */
JS_HOT void run_pushing(js_feature_run *s, js_event_list events) {
    js_shop_state *state = &s->state;
    while (state->waiting_count == 0) {
        js_machine *machine = NULL;
        newcomer n = {0};
        event_kind kind = next_event(s, events, &machine);
        if (kind == COMPLETION) {
            if (!run_completion(s, events, machine, &n)) {
                return;
            }
        } else if (kind == RELEASE) {
            uint32_t job = 0;
            const js_operation *operation = release_next(s, &job);
            n = route(state, job, operation, NULL);
        } else if (kind != ARRIVAL || !take_arrival(state, &n)) {
            return;
        }
        if (n.operation && (kind == COMPLETION || !has_to_queue(s, n))) {
            start_at_once(s, events, n);
        }
    }
}

/* A job that moves to one machine has no other, so it never has to move on. Machines take turns
 * even after a lone event. */
JS_HOT void run_pulling(js_feature_run *s, js_event_list events) {
    js_shop_state *state = &s->state;
    for (;;) {
        js_machine *machine = NULL;
        uint32_t job = 0;
        const js_operation *ready = NULL;
        event_kind kind = next_event(s, events, &machine);
        if (kind == COMPLETION) {
            if (state->passes_over) {
                js_wake_sharers(state, machine);
            }
            ready = finish(s, machine, &job);
            js_mark_pending_if(state, machine, machine->queued > 0);
        } else if (kind == ARRIVAL) {
            state->now = state->next_arrival;
            do {
                js_deliver_next(state);
            } while (!(state->next_arrival > state->now));
        } else if (kind == RELEASE) {
            ready = release_next(s, &job);
        } else {
            return;
        }
        if (ready) {
            js_release_to_candidates(state, job, ready);
        } else if (JS_RARELY(s->stopped)) {
            return;
        }
        js_pulled pulled = {0};
        js_pull_for_pending(state, &pulled);
        for (size_t i = 0; i < pulled.starter_count; i++) {
            start_advised(s, events, js_machine_at(state, state->starters[i]));
        }
    }
}

/* With the tree's size as a constant, the compiler unrolls the walks along it. */
#define WITH_KNOWN_LEAVES(name, run)                                                               \
    JS_APART void name(js_feature_run *s) {                                                        \
        if (s->events.leaves == JS_USUAL_LEAVES) {                                                 \
            run(s, (js_event_list){s->events.tree, JS_USUAL_LEAVES});                              \
        } else {                                                                                   \
            run(s, s->events);                                                                     \
        }                                                                                          \
    }

WITH_KNOWN_LEAVES(push_loop, run_pushing)
WITH_KNOWN_LEAVES(pull_loop, run_pulling)

void LOOP(js_feature_run *s) {
    s->next_release = s->instance->jobs[s->next_job].release;
    s->first_end = js_event_list_first(s->events);
    (s->state.pulls ? pull_loop : push_loop)(s);
}

#endif

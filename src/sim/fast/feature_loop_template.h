/* The fast loop of a shop state, compiled once for each instruction set. Define LOOP, its name,
 * before including it. An event that is alone in its instant needs none of the lists that a pass of
 * decisions keeps in order, and otherwise takes the same steps. */
#ifndef JS_SIM_FAST_FEATURE_LOOP_TEMPLATE_H
#define JS_SIM_FAST_FEATURE_LOOP_TEMPLATE_H

#include "sim/decision/pull.h"
#include "sim/events/work.h"
#include "sim/fast/feature_loop.h"
#include "sim/state/updates.h"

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

JS_HOT void start_at_once(js_simulation *s, js_event_list events, newcomer n) {
    js_machine *machine = js_machine_at(&s->state, n.chosen.machine);
    double setup = js_occupy(&s->state, n.job, machine, n.operation, n.chosen.time, 0);
    js_replan(machine);
    s->state.jobs[n.job].place = n.chosen.machine;
    js_begin_work(s, events, n.job, machine, n.chosen.time, setup);
}

/* Seldom does a machine with a queue stand idle but for being closed or down. `left` is NULL, or
 * one that an operation has just left. Both choose before either starts. */
JS_APART void offer_to_idle_machine(js_simulation *s, js_machine *idle, js_machine *left) {
    js_machine *starters[] = {left, idle};
    js_waiting *rows[] = {left && left->queued > 0 ? js_choose_start(&s->state, left, false) : NULL,
                          NULL};
    rows[1] = js_choose_start(&s->state, idle, false);
    for (size_t i = 0; i < JS_COUNT(rows); i++) {
        if (rows[i]) {
            js_begin_row(s, s->events, starters[i], rows[i]);
        }
    }
}

/* Returns none if the job is on its way, or waits for a machine to come up. */
JS_HOT newcomer route_job(js_shop_state *state, uint32_t job, const js_operation *operation,
                          const double *transports) {
    const js_candidate *chosen = js_assign(state, job, operation, false);
    if (JS_RARELY(!chosen)) {
        js_state_await_route(state, job, state->machine_count);
    } else if (!js_set_off(state, job, operation, *chosen, transports)) {
        return (newcomer){operation, job, *chosen};
    }
    return (newcomer){0};
}

/* Takes the operation off its machine, and returns the job's next or NULL. */
JS_HOT const js_operation *finish_operation(js_simulation *s, js_machine *machine, uint32_t *job) {
    js_shop_state *state = &s->state;
    const js_operation *operation = machine->running;
    *job = state->instance->job_of_operation[operation - state->queues.operations];
    s->result.operations++;
    js_leave_machine(state, machine);
    if (operation->operations_left == 1) {
        state->jobs[*job].stage = JS_ABSENT;
        js_count_completion(s, *job, operation, s->state.now);
        return NULL;
    }
    state->jobs[*job].done++;
    return operation + 1;
}

/* Only a shop without features has the event order pick-first. */
JS_HOT void pick_and_route(js_simulation *s, js_event_list events, js_machine *machine) {
    js_shop_state *state = &s->state;
    uint32_t job = 0;
    const js_operation *next = finish_operation(s, machine, &job);
    if (s->stopped) { /* its pick comes before that, so its queue counts against the limit */
        js_queues_note_length(&state->queues, machine->queued);
        js_mark_pending(state, machine->number);
        return;
    }
    js_clear_rounding_of_last(state, machine);
    js_hidden_pick pick = js_hide_pick(
        state, machine, machine->queue + js_choose_row(state, machine, machine->queued, false));
    newcomer n = next ? route_job(state, job, next, NULL) : (newcomer){0};
    js_machine *other = js_machine_at(state, n.chosen.machine);
    if (n.operation && (other == machine || other->running)) {
        js_join_queue(state, job, next, n.chosen, state->now);
    } else if (n.operation) {
        start_at_once(s, events, n);
    }
    js_begin_hidden_pick(s, events, machine, pick);
}

JS_APART void complete_picking_first(js_simulation *s, js_machine *machine) {
    JS_WITH_EVENTS(pick_and_route, s, machine);
}

JS_HOT bool is_usual_release(const js_simulation *s) {
    const js_job *job = &s->state.instance->jobs[s->state.released];
    return job[1].release > job->release && job != s->stop_job &&
           s->jobs_in_shop < s->state.instance->limits.max_jobs_in_shop &&
           isinf(js_cancellation_of(s, s->state.released));
}

typedef enum { COMPLETION, ARRIVAL, RELEASE, UNUSUAL } event_kind;

/* What comes next. For a completion it gives the machine, moves the clock, and takes the event off
 * the list. */
JS_HOT event_kind next_event(js_simulation *s, js_event_list events, js_machine **machine) {
    js_shop_state *state = &s->state;
    js_event first = s->first_end;
    double arrival = state->next_arrival;
    double unusual = js_earlier(s->fast_until, state->next_opening);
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
JS_HOT const js_operation *release_next(js_simulation *s, uint32_t *job) {
    js_shop_state *state = &s->state;
    *job = state->released++;
    state->jobs[*job] = (js_live_job){.place = JS_NO_MACHINE};
    const js_operation *operation = js_state_operation(state, *job);
    state->now = s->next_release;
    s->next_release = s->state.instance->jobs[*job + 1].release;
    s->jobs_in_shop++;
    js_fetch_jobs_after(&s->prefetcher, &s->state.instance->jobs[*job]);
    return operation;
}

/* False if the loop has to end. A newcomer that can start at once is left to do so, after the
 * machine that it has left. */
JS_HOT bool run_completion(js_simulation *s, js_event_list events, js_machine *machine,
                           newcomer *n) {
    js_shop_state *state = &s->state;
    if (JS_RARELY(js_picks_first(s)) && machine->queued > 0) {
        complete_picking_first(s, machine);
        return !s->stopped;
    }
    uint32_t job = 0;
    const js_operation *next = finish_operation(s, machine, &job);
    if (next) {
        *n = route_job(state, job, next, machine->transports);
    } else if (JS_RARELY(s->stopped)) {
        js_mark_pending(state, machine->number);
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
        js_begin_row(s, events, machine,
                     machine->queue + js_choose_row(state, machine, machine->queued, false));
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
JS_HOT bool has_to_queue(js_simulation *s, newcomer n) {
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
JS_HOT void run_pushing(js_simulation *s, js_event_list events) {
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
            n = route_job(state, job, operation, NULL);
        } else if (kind != ARRIVAL || !take_arrival(state, &n)) {
            return;
        }
        if (n.operation && (kind == COMPLETION || !has_to_queue(s, n))) {
            start_at_once(s, events, n);
        }
    }
}

/* For a job that is nowhere. */
JS_HOT void release_to_candidates(js_shop_state *state, uint32_t job,
                                  const js_operation *operation) {
    if (operation->candidate_count > 1) {
        js_share(state, job, operation);
        return;
    }
    const js_candidate *only = js_route(state, job, operation, false);
    if (state->jobs[job].stage == JS_QUEUED) {
        js_mark_pending(state, only->machine);
    }
}

/* Adds the machines that it advises to the `count` starters there are, and returns the new count.
 */
JS_APART size_t take_turn(js_shop_state *state, js_machine *machine, size_t count) {
    for (js_machine *taker = NULL; taker != machine;) {
        if (taker) {
            js_visit(state, machine);
        }
        js_turn turn = {machine->queued, 0, JS_UNDECIDED};
        taker = js_pick_row(state, machine, &turn, NULL, false);
        if (!taker) {
            break;
        }
        const js_waiting *row = &machine->queue[turn.place];
        uint32_t job = js_job_of_row(state, row);
        if (state->jobs[job].stage == JS_SHARED) {
            js_take_shared(state, job, row->operation, taker->number, turn.place);
        }
        taker->advised = job;
        taker->advised_place = turn.place;
        state->starters[count++] = taker->number;
    }
    return count;
}

/* Gives each pending machine its turn, in order. All choose before any starts. */
JS_HOT void pull_for_pending(js_simulation *s, js_event_list events) {
    js_shop_state *state = &s->state;
    size_t pending = state->pending_count;
    size_t starters = 0;
    state->pending_count = 0;
    js_sort_machines(state->pending, pending);
    for (size_t i = 0; i < pending; i++) {
        js_machine *machine = js_machine_at(state, state->pending[i]);
        machine->pending = false;
        if (js_is_ready(state, machine)) {
            starters = take_turn(state, machine, starters);
        }
    }
    for (size_t i = 0; i < starters; i++) {
        js_begin_advised(s, events, js_machine_at(state, state->starters[i]));
    }
}

/* A job that moves to one machine has no other, so it never has to move on. Machines take turns
 * even after a lone event. */
JS_HOT void run_pulling(js_simulation *s, js_event_list events) {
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
            ready = finish_operation(s, machine, &job);
            js_note_idle(state, machine);
            js_mark_pending_if(state, machine, machine->queued > 0);
        } else if (kind == ARRIVAL) {
            state->now = state->next_arrival;
            do {
                js_deliver_next(state);
            } while (!(state->next_arrival > state->now));
        } else if (kind == RELEASE) {
            ready = release_next(s, &job);
            __builtin_prefetch(state->queues.candidates +
                               state->instance->jobs[job + 1].first_candidate);
        } else {
            return;
        }
        if (ready) {
            release_to_candidates(state, job, ready);
        } else if (JS_RARELY(s->stopped)) {
            return;
        }
        pull_for_pending(s, events);
    }
}

JS_HOT void run_events(js_simulation *s, js_event_list events, bool pulls) {
    if (pulls) {
        run_pulling(s, events);
    } else {
        run_pushing(s, events);
    }
}

JS_APART void push_loop(js_simulation *s) {
    JS_WITH_EVENTS(run_events, s, false);
}

JS_APART void pull_loop(js_simulation *s) {
    JS_WITH_EVENTS(run_events, s, true);
}

void LOOP(js_simulation *s, double until) {
    s->fast_until = js_earlier(s->next_disruption, until);
    s->next_release = s->state.instance->jobs[s->state.released].release;
    s->first_end = js_event_list_first(s->events);
    (s->state.pulls ? pull_loop : push_loop)(s);
}

#endif

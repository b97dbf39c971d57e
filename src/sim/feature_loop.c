/* This loop knows the actual times, breakdowns and cancellations. It reports each to the shop state
 * as it happens, as a real shop would to the dispatcher, and starts whatever is advised. */
#include "sim/feature_loop.h"

#include "sim/breakdowns.h"
#include "sim/event_list.h"
#include "sim/shop_state.h"
#include "sim/workspace.h"

#include <math.h>

/* The operation in process, as it really goes. */
typedef struct {
    double processing;
    double paused_work; /* with any set-up */
} actual_work;

typedef struct {
    js_shop_state state;
    const js_run *run;
    const js_instance *instance;
    actual_work *actual;
    js_breakdowns *breakdowns;
    double next_breakdown; /* or repair */

    /* A tournament over the ends of operations; among equals, the lowest machine wins. */
    double *ends;
    uint32_t *winners;
    size_t leaves;

    uint32_t *to_cancel; /* jobs that are yet to be cancelled; the next is last */
    size_t to_cancel_count;
    uint32_t next_job;
    size_t jobs_in_shop;
    size_t measured_left;
    bool stopped;
    js_run_result result;
} simulation;

static void stop(simulation *s, js_run_status status) {
    s->result.status = s->stopped ? s->result.status : status;
    s->stopped = true;
}

static void set_end(simulation *s, uint32_t number, double end) {
    s->ends[number] = end;
    for (size_t node = (s->leaves + number) / 2; node > 0; node /= 2) {
        const uint32_t *pair = &s->winners[2 * node];
        s->winners[node] = pair[s->ends[pair[1]] < s->ends[pair[0]]]; /* without a branch */
    }
}

static js_placement *placement_on(const simulation *s, uint32_t number) {
    const js_queues *queues = &s->state.queues;
    return &s->run->schedule[queues->view.machines[number].running - queues->operations];
}

static void work_on(simulation *s, uint32_t number, double work) {
    const js_shop_state *state = &s->state;
    const js_hours *hours = state->shop->machines[number].hours;
    bool unbroken = state->now + work <= state->machine_states[number].open_until;
    double end = unbroken ? state->now + work : js_work_end(hours, state->now, work);
    set_end(s, number, js_later(js_shop_moment(state->shop, end), state->now));
    if (JS_RARELY(s->run->schedule)) {
        placement_on(s, number)->end = s->ends[number];
    }
}

static void note_setup(const simulation *s, uint32_t number, double setup) {
    if (JS_RARELY(s->run->schedule) && setup > 0) {
        const js_shop_state *state = &s->state;
        double end = js_work_end(state->shop->machines[number].hours, state->now, setup);
        placement_on(s, number)->setup_end = js_later(js_shop_moment(state->shop, end), state->now);
    }
}

/* An operation's draw is its own, so every policy meets the same one. */
static double actual_time(const simulation *s, const js_operation *operation,
                          const js_candidate *chosen) {
    const js_instance *instance = s->instance;
    const js_distribution *factor = &instance->shop->actual_time_factor;
    double recorded = instance->candidate_details[chosen - instance->candidates].actual;
    if (!isnan(recorded) || !js_distribution_given(factor)) {
        return isnan(recorded) ? chosen->time : recorded;
    }
    js_random random =
        js_random_stream(js_hash(s->run->seed, (uint64_t)(operation - instance->operations)),
                         JS_STREAM_ACTUAL_TIMES);
    return chosen->time * js_distribution_draw(factor, &random);
}

static void start(simulation *s, uint32_t job) {
    js_shop_state *state = &s->state;
    uint32_t number = state->jobs[job].machine;
    const js_operation *operation = js_state_operation(state, job);
    const js_candidate *chosen = js_state_candidate(state, operation, number);
    double setup = js_state_start(state, job, chosen, 0);
    if (JS_RARELY(s->run->schedule)) {
        *placement_on(s, number) = (js_placement){state->now, state->now, number, state->now};
    }
    s->actual[number].processing = actual_time(s, operation, chosen);
    note_setup(s, number, setup);
    work_on(s, number, setup + s->actual[number].processing);
}

static bool is_measured(const simulation *s, uint32_t job) {
    const js_run_limits *limits = &s->instance->limits;
    return job >= limits->warmup_jobs && job - limits->warmup_jobs < limits->measured_jobs;
}

static void leave(simulation *s, uint32_t job) {
    s->jobs_in_shop--;
    if (is_measured(s, job) && --s->measured_left == 0) {
        stop(s, JS_RUN_COMPLETE);
    }
}

static double cancellation_of(const simulation *s, uint32_t job) {
    return s->instance->job_details[job].cancelled;
}

static void finish(simulation *s, uint32_t number) {
    js_shop_state *state = &s->state;
    const js_operation *operation = state->queues.view.machines[number].running;
    uint32_t job = js_state_job_of(state, operation);
    set_end(s, number, INFINITY);
    s->result.operations++;
    if (js_state_finish(state, job)) {
        if (is_measured(s, job) && isinf(cancellation_of(s, job))) {
            js_tally_add(&s->result.tally, operation, state->now);
        }
        leave(s, job);
    }
}

static void cancel(simulation *s, uint32_t job) {
    js_shop_state *state = &s->state;
    const js_live_job *record = &state->jobs[job];
    if (record->stage == JS_RUNNING) {
        set_end(s, record->machine, INFINITY);
        if (s->run->schedule) {
            js_placement *placed = placement_on(s, record->machine);
            bool paused = state->down[record->machine];
            const actual_work *e = &s->actual[record->machine];
            bool set_up =
                placed->setup_end < state->now && !(paused && e->paused_work > e->processing);
            placed->end = state->now;
            placed->setup_end = set_up ? placed->setup_end : state->now;
        }
    }
    if (record->stage != JS_ABSENT) {
        js_state_withdraw(state, job);
        leave(s, job);
    }
}

static double next_cancellation(const simulation *s) {
    return s->to_cancel_count > 0 ? cancellation_of(s, s->to_cancel[s->to_cancel_count - 1])
                                  : INFINITY;
}

static void schedule_cancellation(simulation *s, uint32_t job) {
    size_t place = s->to_cancel_count++;
    for (; place > 0 && cancellation_of(s, s->to_cancel[place - 1]) <= cancellation_of(s, job);
         place--) {
        s->to_cancel[place] = s->to_cancel[place - 1];
    }
    s->to_cancel[place] = job;
}

static void release(simulation *s, uint32_t job) {
    js_shop_state *state = &s->state;
    if (++s->jobs_in_shop > s->instance->limits.max_jobs_in_shop) {
        stop(s, JS_RUN_UNSTABLE);
    } else if (&s->instance->jobs[job] == js_stop_job(s->instance)) {
        stop(s, js_stop_status(s->instance));
    } else if (cancellation_of(s, job) <= state->now) {
        leave(s, job);
    } else {
        state->jobs[job].place = JS_NO_MACHINE;
        js_state_await_route(state, job, state->machine_count);
        if (isfinite(cancellation_of(s, job))) {
            schedule_cancellation(s, job);
        }
    }
}

static void break_or_repair(simulation *s, uint32_t number, bool broken) {
    js_shop_state *state = &s->state;
    actual_work *e = &s->actual[number];
    js_state_set_down(state, number, broken, state->shop->keep_queues);
    if (!state->queues.view.machines[number].running) {
        return;
    }
    if (broken) {
        e->paused_work =
            js_open_time(state->shop->machines[number].hours, state->now, s->ends[number]);
        set_end(s, number, INFINITY);
    } else {
        double setup = e->paused_work - e->processing;
        note_setup(s, number, setup > js_time_tolerance(state->now) ? setup : 0);
        work_on(s, number, e->paused_work);
    }
}

static bool follow_breakdowns(simulation *s, js_error *error) {
    js_shop_state *state = &s->state;
    s->next_breakdown = INFINITY;
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_breakdowns *b = &s->breakdowns[number];
        if (b->next_change <= state->now && !js_breakdowns_reach(b, state->now)) {
            return JS_FAIL_INPUT(error,
                                 "machine '%.64s' breaks down over %d times in one run; are "
                                 "'uptime' and 'repair' in the jobs' time unit?",
                                 js_interner_key(&state->shop->machine_names, number),
                                 JS_MOST_BREAKDOWNS);
        }
        if (b->broken != state->down[number]) {
            break_or_repair(s, number, b->broken);
        }
        s->next_breakdown = js_earlier(b->next_change, s->next_breakdown);
    }
    return true;
}

static bool run_instant(simulation *s, js_error *error) {
    js_shop_state *state = &s->state;
    const js_job *jobs = s->instance->jobs;
    double now = js_earlier(
        js_earlier(s->ends[s->winners[1]], jobs[s->next_job].release),
        js_earlier(js_earlier(s->next_breakdown, next_cancellation(s)), js_state_wake_time(state)));
    state->now = now;
    while (!s->stopped && s->ends[s->winners[1]] == now) {
        finish(s, s->winners[1]);
    }
    while (next_cancellation(s) == now) {
        cancel(s, s->to_cancel[--s->to_cancel_count]);
    }
    if (s->next_breakdown == now && !follow_breakdowns(s, error)) {
        return false;
    }
    while (!s->stopped && jobs[s->next_job].release == now) {
        release(s, s->next_job++);
    }
    size_t count = s->stopped ? 0 : js_state_decide(state);
    for (const js_decision *d = state->decisions; d < state->decisions + count; d++) {
        if (d->starts) {
            start(s, d->job);
        }
    }
    return true;
}

static void place_arrays(js_arena *arena, void *context) {
    simulation *s = context;
    js_shop_state *state = &s->state;
    size_t machines = state->machine_count;
    size_t in_shop = js_most_jobs_in_shop(s->instance);
    state->machine_states = js_arena_array(arena, machines, sizeof *state->machine_states);
    state->down = js_arena_array(arena, machines, sizeof *state->down);
    state->pending = js_arena_array(arena, machines, sizeof *state->pending);
    state->starters = js_arena_array(arena, machines, sizeof *state->starters);
    state->choices = js_arena_array(arena, machines, sizeof *state->choices);
    state->jobs = js_arena_array(arena, s->instance->job_count, sizeof *state->jobs);
    state->waiting = js_arena_array(arena, in_shop, sizeof *state->waiting);
    state->moving = js_arena_array(arena, in_shop, sizeof *state->moving);
    state->decisions = js_arena_array(arena, 2 * in_shop, sizeof *state->decisions);
    s->actual = js_arena_array(arena, machines, sizeof *s->actual);
    s->breakdowns = js_arena_array(arena, machines, sizeof *s->breakdowns);
    s->ends = js_arena_array(arena, s->leaves, sizeof *s->ends);
    s->winners = js_arena_array(arena, 2 * s->leaves, sizeof *s->winners);
    s->to_cancel = js_arena_array(arena, s->instance->job_count, sizeof *s->to_cancel);
}

static void begin(simulation *s) {
    js_state_begin(&s->state);
    for (size_t node = 2 * s->leaves; node-- > s->leaves;) {
        s->ends[node - s->leaves] = INFINITY;
        s->winners[node] = (uint32_t)(node - s->leaves);
    }
    for (size_t node = s->leaves; node-- > 1;) {
        s->winners[node] = s->winners[2 * node];
    }
    for (uint32_t number = 0; number < s->state.machine_count; number++) {
        s->breakdowns[number] = js_breakdowns_of(s->state.shop, number, s->run->seed);
    }
    for (size_t i = 0; s->run->schedule && i < s->instance->operation_count; i++) {
        s->run->schedule[i] = (js_placement){NAN, NAN, JS_NO_MACHINE, NAN};
    }
}

bool js_simulate_features(js_simulator *simulator, const js_run *run, js_run_result *result,
                          js_error *error) {
    const js_instance *instance = run->instance;
    simulation s = {
        .state = {.instance = instance,
                  .shop = instance->shop,
                  .has_urgent_jobs = instance->features & JS_HAS_URGENT_JOBS,
                  .machine_count = (uint32_t)instance->machine_count},
        .run = run,
        .instance = instance,
        .leaves = js_event_list_leaves(instance->machine_count),
        .measured_left = instance->limits.measured_jobs,
    };
    bool ok = js_lay_out(simulator, run, &s.state.queues, place_arrays, &s, error);
    if (ok) {
        begin(&s);
    }
    while (ok && !s.stopped) {
        ok = run_instant(&s, error);
    }
    *result = s.result;
    return ok;
}

/* This loop knows the actual times, breakdowns and cancellations. It reports each to the shop state
 * as it happens, as a real shop would to the dispatcher, and starts whatever is advised. */
#include "sim/feature_loop.h"

#include "base/memory.h"
#include "sim/actual_work.h"
#include "sim/decide.h"
#include "sim/feature_run.h"
#include "sim/precedence.h"
#include "sim/resources.h"
#include "sim/updates.h"
#include "sim/workspace.h"

#include <math.h>

enum { SPARE_TRANSPORTS = 64, MOST_FAMILY_COUNTS = 1 << 16 };

static void cancel(js_feature_run *s, uint32_t job) {
    if (s->state.jobs[job].stage != JS_ABSENT) {
        js_cut_work_short(s, job);
        js_state_cancel(&s->state, job);
        leave(s, job);
    }
}

static double next_cancellation(const js_feature_run *s) {
    return s->to_cancel_count > 0 ? cancellation_of(s, s->to_cancel[s->to_cancel_count - 1])
                                  : INFINITY;
}

static void schedule_cancellation(js_feature_run *s, uint32_t job) {
    size_t place = s->to_cancel_count++;
    for (; place > 0 && cancellation_of(s, s->to_cancel[place - 1]) <= cancellation_of(s, job);
         place--) {
        s->to_cancel[place] = s->to_cancel[place - 1];
    }
    s->to_cancel[place] = job;
}

/* Its first operations were running before the run. With overlap, several may be. */
static void take_over(js_feature_run *s, uint32_t job) {
    js_shop_state *state = &s->state;
    const js_constraints *c = s->instance->constraints;
    for (size_t at = s->instance->jobs[job].first_operation; c->operations[at].is_started; at++) {
        const js_operation *operation = &s->instance->operations[at];
        const js_candidate *only = &s->instance->candidates[operation->first_candidate];
        js_start_work(s, job, only, c->operations[at].started_at);
        if (operation->operations_left == 1 ||
            (s->actual[only->machine].lots_done == 0 && !c->operations[at + 1].is_started)) {
            return;
        }
        js_state_transfer(state, job);
    }
}

static void release(js_feature_run *s, uint32_t job) {
    js_shop_state *state = &s->state;
    if (++s->jobs_in_shop > s->instance->limits.max_jobs_in_shop) {
        stop(s, JS_RUN_UNSTABLE);
    } else if (&s->instance->jobs[job] == s->stop_job) {
        stop(s, js_stop_status(s->instance));
    } else if (cancellation_of(s, job) <= state->now) {
        js_state_release_assemblies(state, job, state->now);
        leave(s, job);
    } else {
        const js_constraints *c = s->instance->constraints;
        state->jobs[job].place = c ? c->jobs[job].place - 1 : JS_NO_MACHINE;
        js_state_admit(state, job);
        if (c && s->instance->features & JS_HAS_WORK_IN_PROCESS) {
            take_over(s, job);
        }
        if (isfinite(cancellation_of(s, job))) {
            schedule_cancellation(s, job);
        }
    }
}

static void draw_next_changes(js_feature_run *s) {
    s->next_change = s->changes;
    s->past_changes =
        s->changes + js_next_breakdown_changes(s->breakdowns, s->state.machine_count,
                                               js_instance_start(s->instance), s->changes);
}

static bool follow_breakdowns(js_feature_run *s, js_error *error) {
    js_shop_state *state = &s->state;
    while (s->next_change->time <= state->now) {
        js_breakdown_change change = *s->next_change++;
        if (change.is_endless) {
            return JS_FAIL_INPUT(error,
                                 "machine '%.64s' breaks down over %d times in one run; are "
                                 "'uptime' and 'repair' in the jobs' time unit?",
                                 js_interner_key(&state->shop->machine_names, change.machine),
                                 JS_MOST_BREAKDOWNS);
        }
        if (change.broken != state->down[change.machine]) {
            js_state_set_down(state, change.machine, change.broken, state->shop->keep_queues);
            js_follow_halt(s, change.machine);
        }
        if (s->next_change == s->past_changes) {
            draw_next_changes(s);
        }
    }
    return true;
}

/* Ends the operations of the next instant, in the order of their machines, if that is by `latest`.
 * Returns the instant, or else `latest`. */
static double finish_first(js_feature_run *s, double latest) {
    js_event first = js_event_list_first(s->events);
    if (first > js_event_at(s->events, latest, s->events.leaves - 1)) {
        return latest;
    }
    size_t count = 0;
    double now = latest;
    for (js_event next = first; js_events_close(s->events, next, first);
         next = js_event_list_first(s->events)) {
        size_t number = js_event_source(s->events, next);
        s->close_ends[count++] = (uint32_t)number;
        now = js_earlier(now, s->ends[number]);
        js_event_list_set(s->events, (uint32_t)number, JS_NO_EVENT);
    }
    s->state.now = now;
    for (size_t i = 0; i < count; i++) {
        uint32_t number = s->close_ends[i];
        if (s->ends[number] == now && !s->stopped) {
            js_end_portion(s, number);
        } else {
            set_end(s, s->events, number, s->ends[number]);
        }
    }
    return now;
}

static void carry_out(js_feature_run *s, const js_decision *d) {
    js_shop_state *state = &s->state;
    const js_live_job *record = &state->jobs[d->job];
    if (d->action == JS_START && state->ties) {
        js_start_work(s, d->job,
                      state->queues.candidates +
                          js_state_operation(state, d->job)->first_candidate + record->candidate,
                      state->now);
    } else if (d->action == JS_START) {
        start_advised(s, s->events, js_machine_at(state, record->machine));
    } else if (d->action != JS_ROUTE) {
        js_follow_halt(s, d->machine);
    }
}

static void release_all_due(js_feature_run *s) {
    while (!s->stopped && s->instance->jobs[s->next_job].release <= s->state.now) {
        js_fetch_jobs_after(&s->prefetcher, &s->instance->jobs[s->next_job]);
        release(s, s->next_job++);
    }
}

/* The general case: any events at one instant. */
static bool run_instant(js_feature_run *s, js_error *error) {
    js_shop_state *state = &s->state;
    double unusual = js_earlier(s->next_disruption, js_state_wake_time(state));
    double next = js_earlier(unusual, s->instance->jobs[s->next_job].release);
    double now = state->now = finish_first(s, js_later(next, state->now));
    while (next_cancellation(s) == now) {
        cancel(s, s->to_cancel[--s->to_cancel_count]);
    }
    if (!follow_breakdowns(s, error)) {
        return false;
    }
    release_all_due(s);
    s->next_disruption = js_earlier(s->next_change->time, next_cancellation(s));
    size_t count = s->stopped ? 0 : js_state_decide(state);
    for (size_t i = 0; i < count; i++) {
        carry_out(s, &state->decisions[i]);
    }
    return !s->open_holdings || js_log_holdings(s) || js_out_of_memory(error);
}

static void place_constraints(js_arena *arena, js_feature_run *s) {
    const js_instance *instance = s->instance;
    size_t machines = instance->machine_count;
    size_t members = instance->shop->member_count;
    js_resource_state *r = &s->resources;
    s->state.ties = js_arena_array(arena, instance->job_count, sizeof(js_job_ties));
    if (instance->constraints->lot_count > 0) {
        s->lot_ends = js_arena_array(arena, instance->constraints->lot_count, sizeof(double));
        s->machine_of = js_arena_array(arena, instance->operation_count, sizeof(uint32_t));
    }
    if (members > 0) {
        s->state.resources = r;
        r->holdings = js_arena_array(arena, machines, sizeof *r->holdings);
        r->blocked = js_arena_array(arena, machines, sizeof *r->blocked);
        r->picks = js_arena_array(arena, machines, sizeof *r->picks);
        r->contenders = js_arena_array(arena, machines, sizeof *r->contenders);
        r->holders = js_arena_array(arena, members, sizeof *r->holders);
        r->is_on_shift = js_arena_array(arena, members, sizeof *r->is_on_shift);
        r->is_free = js_arena_array(arena, members, sizeof *r->is_free);
        s->open_holdings = s->run->holdings ? js_arena_array(arena, members, sizeof(size_t)) : NULL;
    }
}

static void place_arrays(js_arena *arena, void *context) {
    js_feature_run *s = context;
    js_shop_state *state = &s->state;
    size_t machines = state->machine_count;
    size_t in_shop = js_most_jobs_in_shop(s->instance);
    state->down = js_arena_array(arena, machines, sizeof *state->down);
    state->pending = js_arena_array(arena, machines + 1, sizeof *state->pending);
    state->starters = js_arena_array(arena, machines, sizeof *state->starters);
    state->choices = js_arena_array(arena, machines, sizeof *state->choices);
    state->jobs = js_arena_array(arena, s->instance->job_count, sizeof *state->jobs);
    state->waiting = js_arena_array(arena, in_shop, sizeof *state->waiting);
    state->transport_capacity = in_shop + SPARE_TRANSPORTS;
    state->transports = js_arena_array(arena, state->transport_capacity, sizeof *state->transports);
    state->cursors = js_arena_array(arena, machines, sizeof *state->cursors);
    state->family_count = state->shop->family_names.count + 1;
    if (JS_READS(s->run->jsr, JS_INPUT_FAMILY_WORK, JS_INPUT_BATCH_FILL)) {
        state->family_work = js_arena_array(arena, state->family_count, sizeof *state->family_work);
    }
    if (!state->pulls && JS_READS(s->run->mar, JS_INPUT_OFFER_SETUP) &&
        machines * state->family_count <= MOST_FAMILY_COUNTS) {
        state->queued_families =
            js_arena_array(arena, machines * state->family_count, sizeof(uint32_t));
    }
    state->decisions = js_arena_array(arena, 2 * in_shop + machines, sizeof *state->decisions);
    s->actual = js_arena_array(arena, machines, sizeof *s->actual);
    s->breakdowns = js_arena_array(arena, machines, sizeof *s->breakdowns);
    s->ends = js_arena_array(arena, machines, sizeof *s->ends);
    s->changes = js_arena_array(arena, machines, sizeof *s->changes);
    s->close_ends = js_arena_array(arena, machines, sizeof *s->close_ends);
    s->events.tree = js_arena_array(arena, 2 * s->events.leaves, sizeof(js_event));
    s->to_cancel = js_arena_array(arena, s->instance->job_count, sizeof *s->to_cancel);
    if (state->lists) {
        state->list_heads = js_arena_array(arena, machines, sizeof *state->list_heads);
        state->is_taken = js_arena_array(arena, s->instance->operation_count, sizeof(bool));
    }
    if (s->plain) {
        js_plain_shop_place(s->plain, arena);
    }
    if (s->instance->constraints) {
        place_constraints(arena, s);
    }
}

static void begin_breakdowns(js_feature_run *s) {
    const js_draws *draws = &s->run->draws;
    for (uint32_t number = 0; number < s->state.machine_count; number++) {
        s->breakdowns[number] = draws->changes
                                    ? draws->breakdowns[number]
                                    : js_breakdowns_of(s->state.shop, number, s->run->seed);
    }
    if (draws->changes) {
        s->next_change = draws->changes;
        s->past_changes = draws->changes + draws->change_count;
    } else {
        draw_next_changes(s);
    }
}

static void begin_prefetching(js_feature_run *s) {
    const js_instance *instance = s->instance;
    const js_draws *draws = &s->run->draws;
    js_prefetcher *p = &s->prefetcher;
    *p = js_prefetcher_for(instance);
    js_prefetcher_add(p, instance, instance->job_of_operation, sizeof(uint32_t), JS_BY_OPERATION);
    js_prefetcher_add(p, instance, instance->families, sizeof(uint32_t), JS_BY_OPERATION);
    js_prefetcher_add(p, instance, draws->factors, sizeof(double), JS_BY_OPERATION);
    if (JS_READS(s->run->jsr, JS_INPUT_NEXT_FREE_AT) || s->run->passes_over) {
        js_prefetcher_add(p, instance, instance->machine_sets, sizeof(js_machine_sets),
                          JS_BY_OPERATION);
    }
    if (js_reads_outlooks(s->run)) {
        js_prefetcher_add(p, instance, instance->outlooks, sizeof(js_outlook), JS_BY_CANDIDATE);
    }
    if (instance->has_own_setups || (instance->features & JS_HAS_ACTUAL_TIMES && !draws->factors)) {
        js_prefetcher_add(p, instance, instance->candidate_details, sizeof(js_candidate_detail),
                          JS_BY_CANDIDATE);
    }
}

static void begin(js_feature_run *s) {
    if (s->plain) {
        js_plain_shop_fill(s->plain);
    }
    if (js_reads_outlooks(s->run)) {
        js_instance_plan_outlooks(s->instance);
    }
    js_state_begin(&s->state);
    if (s->state.lists) {
        memcpy(s->state.list_heads, s->state.lists->first,
               s->state.machine_count * sizeof(uint32_t));
    }
    for (size_t node = 0; node < 2 * s->events.leaves; node++) {
        s->events.tree[node] = JS_NO_EVENT;
    }
    begin_breakdowns(s);
    begin_prefetching(s);
    for (size_t i = 0; s->run->schedule && i < s->instance->operation_count; i++) {
        s->run->schedule[i] = (js_placement){NAN, NAN, JS_NO_MACHINE, NAN, 0};
    }
}

/* Work in process is on its machines before any can be found broken. */
static void begin_constrained(js_feature_run *s) {
    js_shop_state *state = &s->state;
    const js_constraints *c = s->instance->constraints;
    state->now = js_instance_start(s->instance);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_set_family(js_machine_at(state, number), c->machine_families[number]);
    }
    if (state->resources) {
        js_resources_reload(state);
    }
    release_all_due(s);
}

bool js_simulate_features(js_simulator *simulator, const js_run *run, js_run_result *result,
                          js_error *error) {
    js_plain_shop plain;
    const js_instance *instance =
        run->instance->job_details ? run->instance : js_plain_shop_begin(&plain, run);
    js_feature_run s = {
        .state = {.instance = instance,
                  .shop = instance->shop,
                  .pulls = run->routing == JS_PULL,
                  .passes_over = run->passes_over,
                  .lists = run->lists,
                  .machine_count = (uint32_t)instance->machine_count},
        .plain = instance != run->instance ? &plain : NULL,
        .run = run,
        .stop_job = js_stop_job(instance),
        .instance = instance,
        .events.leaves =
            js_event_list_leaves(js_max_size(instance->machine_count, JS_USUAL_LEAVES)),
        .measured_left = instance->limits.measured_jobs,
    };
    bool ok = js_lay_out(simulator, run, &s.state.queues, place_arrays, &s, error);
    if (ok) {
        begin(&s);
    }
    s.state.keeps_busy_time = JS_READS(run->mar, JS_INPUT_STARTED_WORK);
    if (ok && instance->constraints) {
        begin_constrained(&s);
    }
    void (*run_usual_events)(js_feature_run *) = js_run_usual_events_portable;
#ifdef __x86_64__
    if (!run->portable && __builtin_cpu_supports("avx2")) {
        run_usual_events = js_run_usual_events_avx2;
    }
#endif
    while (ok && !s.stopped) {
        if (!instance->constraints && !run->lists) {
            run_usual_events(&s);
        }
        ok = s.stopped || run_instant(&s, error);
    }
    *result = s.result;
    result->status = js_queue_overflowed(run, &s.state.queues) ? JS_RUN_UNSTABLE : result->status;
    result->rows = s.state.queues.rows;
    return ok;
}

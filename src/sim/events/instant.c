#include "sim/events/instant.h"

#include "problem/instance/instance_write.h"
#include "problem/instance/waits.h"
#include "sim/decision/decide.h"
#include "sim/events/actual_work.h"
#include "sim/events/run_log.h"
#include "sim/events/work.h"
#include "sim/state/updates.h"

static void cancel(js_simulation *s, uint32_t job) {
    if (js_stage_of(&s->state, job) != JS_ABSENT) {
        if (s->logged_jobs) {
            js_log_job(s, job, JS_IS_CANCELLED);
        }
        js_cut_work_short(s, job);
        js_state_cancel(&s->state, job);
        js_count_departure(s, job);
    }
}

static double next_cancellation(const js_simulation *s) {
    return s->to_cancel_count > 0 ? js_cancellation_of(s, s->to_cancel[s->to_cancel_count - 1])
                                  : INFINITY;
}

static void schedule_cancellation(js_simulation *s, uint32_t job) {
    size_t place = s->to_cancel_count++;
    double time = js_cancellation_of(s, job);
    for (; place > 0 && js_cancellation_of(s, s->to_cancel[place - 1]) <= time; place--) {
        s->to_cancel[place] = s->to_cancel[place - 1];
    }
    s->to_cancel[place] = job;
}

/* Its first operations were running before the run. With overlap, several may be. */
static void take_over(js_simulation *s, uint32_t job) {
    js_shop_state *state = &s->state;
    const js_instance *instance = state->instance;
    const js_constraints *c = instance->constraints;
    for (size_t at = instance->jobs[job].first_operation; c->operations[at].is_started; at++) {
        const js_operation *operation = &instance->operations[at];
        const js_candidate *only = &instance->candidates[operation->first_candidate];
        js_start_work(s, job, only, c->operations[at].started_at);
        if (operation->operations_left == 1 ||
            (state->portions[only->machine].lots_done == 0 && !c->operations[at + 1].is_started)) {
            return;
        }
        js_hand_job_on(s, job);
    }
}

static void release_job(js_simulation *s, uint32_t job) {
    js_shop_state *state = &s->state;
    const js_instance *instance = state->instance;
    if (++s->jobs_in_shop > instance->limits.max_jobs_in_shop) {
        js_stop_run(s, JS_RUN_UNSTABLE);
    } else if (&instance->jobs[job] == s->stop_job) {
        js_stop_run(s, js_stop_status(instance));
    } else if (js_cancellation_of(s, job) <= state->now) {
        js_state_release_assemblies(state, job, state->now);
        js_count_departure(s, job);
    } else if (js_is_outside_only(instance, job)) {
        js_state_release_assemblies(state, job, js_completion(instance, job, state->now));
        js_complete_job(s, job);
    } else {
        const js_constraints *c = instance->constraints;
        state->jobs[job].place = c ? c->jobs[job].place - 1 : JS_NO_MACHINE;
        js_state_admit(state, job);
        if (c && instance->features & JS_HAS_WORK_IN_PROCESS) {
            take_over(s, job);
        }
        if (isfinite(js_cancellation_of(s, job))) {
            schedule_cancellation(s, job);
        }
    }
}

void js_release_jobs(js_simulation *s) {
    js_shop_state *state = &s->state;
    const js_job *jobs = state->instance->jobs;
    while (!s->stopped && jobs[state->released].release <= state->now) {
        js_fetch_jobs_after(&s->prefetcher, &jobs[state->released]);
        release_job(s, js_state_next_job(state));
    }
}

void js_draw_next_changes(js_simulation *s) {
    s->uses_own_changes = true;
    s->next_change = s->changes;
    s->past_changes =
        s->changes + js_next_breakdown_changes(s->breakdowns, s->state.machine_count,
                                               js_instance_start(s->state.instance), s->changes);
}

static bool follow_breakdowns(js_simulation *s, js_error *error) {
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
            if (s->logged_jobs) {
                js_log_machine(s, change.machine, change.broken ? JS_GOES_DOWN : JS_COMES_UP);
            }
        }
        if (state->now == js_instance_start(state->instance)) {
            js_machine_at(state, change.machine)->changed_at = change.since;
        }
        if (s->next_change == s->past_changes) {
            js_draw_next_changes(s);
        }
    }
    return true;
}

/* Takes the first ends off the event list, if they may be by *time, and lowers that to the very
 * first. Returns how many `close_ends` there are, in the order of their machines. */
JS_HOT size_t take_close_ends(js_simulation *s, js_event_list events, double *time) {
    js_event first = js_event_list_first(events);
    if (first > js_event_at(events, *time, events.leaves - 1)) {
        return 0;
    }
    size_t count = 0;
    for (js_event next = first; js_events_close(events, next, first);
         next = js_event_list_first(events)) {
        size_t number = js_event_source(events, next);
        s->close_ends[count++] = (uint32_t)number;
        *time = js_earlier(*time, s->ends[number]);
        js_event_list_set(events, number, JS_NO_EVENT);
    }
    return count;
}

static void put_back(js_simulation *s, uint32_t number) {
    js_set_end(s, s->events, number, s->ends[number]);
}

/* Ends those that are at `now`, and puts the others back. Returns the machine if just one ends. */
static uint32_t end_operations(js_simulation *s, size_t close_count, double now) {
    uint32_t lone = JS_NO_MACHINE;
    size_t ended = 0;
    for (size_t i = 0; i < close_count; i++) {
        uint32_t number = s->close_ends[i];
        lone = s->ends[number] == now ? number : lone;
        ended += s->ends[number] == now;
        if (s->ends[number] == now && !s->stopped) {
            js_end_portion(s, number);
        } else {
            put_back(s, number);
        }
    }
    return ended == 1 ? lone : JS_NO_MACHINE;
}

/* The same machine, if it picks before the job that has left it is routed. */
static uint32_t find_first_picker(js_simulation *s, uint32_t lone) {
    js_shop_state *state = &s->state;
    if (lone == JS_NO_MACHINE || !js_picks_first(s) || state->pulls || state->lists ||
        state->ties || js_machine_at(state, lone)->queued == 0) {
        return JS_NO_MACHINE;
    }
    if (s->stopped) { /* its pick comes before that, so its queue counts against the limit */
        js_queues_note_length(&state->queues, js_machine_at(state, lone)->queued);
    }
    return lone;
}

static bool update_log(js_simulation *s, js_error *error) {
    return !s->run.holdings || js_update_log(s) || js_out_of_memory(error);
}

/* Names the operation that has been running for longest. */
static bool fail_as_endless(const js_simulation *s, js_error *error) {
    const js_shop_state *state = &s->state;
    const js_machine *oldest = NULL;
    js_error_set(error, JS_ERROR_INPUT, "no operation ends within %d changes of shift",
                 JS_MOST_SHIFT_CHANGES);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        const js_machine *machine = js_machine_at(state, number);
        oldest = machine->running && (!oldest || machine->since < oldest->since) ? machine : oldest;
    }
    if (oldest) {
        js_number_text room;
        uint32_t job = js_state_job_of(state, oldest->running);
        js_error_append(error, "; are the times of job '%.64s' right?",
                        js_job_name(state->instance, job, &room));
    }
    return false;
}

bool js_begin_instant(js_simulation *s, double until, js_error *error) {
    js_shop_state *state = &s->state;
    double unusual = js_earlier(s->next_disruption, js_state_wake_time(state));
    double release = state->instance->jobs[state->released].release;
    double other = js_later(js_earlier(unusual, release), state->now);
    double now = other;
    size_t close_count = JS_WITH_EVENTS(take_close_ends, s, &now);
    if (now >= until) {
        for (size_t i = 0; i < close_count; i++) {
            put_back(s, s->close_ends[i]);
        }
        return true;
    }
    if (JS_RARELY(s->logged_jobs) && now > state->now) {
        js_log_stranded_jobs(s);
    }
    state->now = now;
    if (state->resources) {
        s->shift_changes =
            close_count > 0 ? 0 : s->shift_changes + (state->resources->next_shift_change <= now);
        if (s->shift_changes > JS_MOST_SHIFT_CHANGES) {
            return fail_as_endless(s, error);
        }
    }
    uint32_t lone = end_operations(s, close_count, now);
    uint32_t first_picker = find_first_picker(s, now < other ? lone : JS_NO_MACHINE);
    while (next_cancellation(s) == now) {
        cancel(s, s->to_cancel[--s->to_cancel_count]);
    }
    if (!follow_breakdowns(s, error)) {
        return false;
    }
    if (release <= now) {
        js_release_jobs(s);
    }
    s->next_disruption = js_earlier(s->next_change->time, next_cancellation(s));
    if (s->stopped) {
        return update_log(s, error);
    }
    js_pass_begin(state, first_picker);
    if (JS_RARELY(s->logged_jobs)) {
        js_log_jobs_to_route(s);
    }
    return true;
}

static void start(js_simulation *s, uint32_t job) {
    js_shop_state *state = &s->state;
    const js_live_job *record = &state->jobs[job];
    js_machine *machine = js_machine_at(state, record->machine);
    if (state->ties) {
        js_start_work(s, job,
                      state->queues.candidates + js_state_operation(state, job)->first_candidate +
                          record->candidate,
                      state->now);
    } else if (record->machine == state->pass.first_picker) {
        machine->advised = JS_NO_JOB;
        js_begin_hidden_pick(s, s->events, machine, state->pass.first_pick);
        state->pass.first_pick.operation = NULL;
    } else {
        js_begin_advised(s, s->events, machine);
    }
}

void js_renew_advice(js_simulation *s) {
    js_shop_state *state = &s->state;
    s->has_old_advice = false;
    for (uint32_t number = 0; number < state->machine_count; number++) {
        if (js_machine_at(state, number)->advised != JS_NO_JOB) {
            js_state_take_back_advice(state, number);
            js_state_mark_pending(state, number);
            s->next_disruption = state->now;
        }
    }
}

bool js_end_instant(js_simulation *s, js_error *error) {
    size_t count = js_pass_end(&s->state);
    for (const js_decision *d = s->state.decisions; d < s->state.decisions + count; d++) {
        if (d->action == JS_START) {
            start(s, d->job);
        } else if (d->action != JS_ROUTE) {
            js_follow_halt(s, d->machine);
        } else if (JS_RARELY(s->logged_jobs)) {
            js_log_route(s, d->job);
        }
    }
    if (JS_RARELY(s->has_old_advice)) {
        js_renew_advice(s);
    }
    return update_log(s, error);
}

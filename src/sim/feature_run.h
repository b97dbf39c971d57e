/* One run of a shop with features. Unlike the shop state, it knows the actual times, breakdowns
 * and cancellations. For use inside sim only. */
#ifndef JS_SIM_FEATURE_RUN_H
#define JS_SIM_FEATURE_RUN_H

#include "sim/event_list.h"
#include "sim/moves.h"
#include "sim/plain_shop.h"
#include "sim/prefetch.h"

#include <float.h>

/* Smaller shops get an event list of this size too, for which the loop is specialised. */
enum { JS_USUAL_LEAVES = 32 };

/* The operation in process, as it really goes. */
typedef struct {
    double processing;  /* of the present portion, which without overlap is all */
    double paused_work; /* with any set-up */
    bool is_halted;
    /* The rest is for an instance with constraints. */
    bool is_starved; /* it waits for a transfer lot */
    uint32_t lots_done;
    uint32_t lots_here; /* of the operation before */
    double total;
    double share; /* of its pieces that are done when the portion is */
    double setup; /* that was left when it started */
} js_actual_work;

typedef struct {
    js_shop_state state;
    const js_run *run;
    const js_instance *instance;
    js_plain_shop *plain; /* NULL if the run's instance has details of its own */
    js_actual_work *actual;
    /* The breakdowns and repairs that are drawn and yet to come. There is always one. */
    const js_breakdown_change *next_change;
    const js_breakdown_change *past_changes;
    js_breakdowns *breakdowns;    /* for each machine, after those */
    js_breakdown_change *changes; /* room for one instant's */

    js_event_list events;   /* the ends of operations */
    double *ends;           /* the same, exactly */
    uint32_t *close_ends;   /* working memory */
    double next_disruption; /* a breakdown, a repair or a cancellation */
    const js_job *stop_job;

    /* With overlap: when each transfer lot was done, and where each operation ran. Otherwise NULL.
     */
    double *lot_ends;
    uint32_t *machine_of;
    js_resource_state resources;
    size_t *open_holdings; /* for each member, its entry of the run's log + 1; or 0 */

    uint32_t *to_cancel; /* jobs that are yet to be cancelled; the next is last */
    size_t to_cancel_count;
    uint32_t next_job;
    /* These two hold only within usual_events.h. An operation that has just started seldom ends
     * first, so the processor can begin the next event while that end is still being worked out. */
    double next_release;
    js_event first_end;
    size_t jobs_in_shop;
    size_t measured_left;
    bool stopped;
    js_run_result result;
    js_prefetcher prefetcher;
} js_feature_run;

static inline void stop(js_feature_run *s, js_run_status status) {
    s->result.status = s->stopped ? s->result.status : status;
    s->stopped = true;
}

static inline js_placement *placement_on(const js_feature_run *s, uint32_t number) {
    const js_queues *queues = &s->state.queues;
    return &s->run->schedule[queues->view.machines[number].running - queues->operations];
}

static inline void note_setup(const js_feature_run *s, uint32_t number, double setup) {
    if (JS_RARELY(s->run->schedule) && setup > 0) {
        const js_shop_state *state = &s->state;
        double end = js_work_end(state->shop->machines[number].hours, state->now, setup);
        placement_on(s, number)->setup_end = js_later(js_shop_moment(state->shop, end), state->now);
    }
}

JS_HOT bool is_measured(const js_feature_run *s, uint32_t job) {
    const js_run_limits *limits = &s->instance->limits;
    return job >= limits->warmup_jobs ? job - limits->warmup_jobs < limits->measured_jobs
                                      : js_counts_warmup_jobs(s->instance, s->next_job);
}

JS_HOT void leave(js_feature_run *s, uint32_t job) {
    s->jobs_in_shop--;
    if (is_measured(s, job) && --s->measured_left == 0) {
        stop(s, JS_RUN_COMPLETE);
    }
}

JS_HOT double cancellation_of(const js_feature_run *s, uint32_t job) {
    return s->instance->job_details[job].cancelled;
}

JS_HOT void count_setup(js_feature_run *s, uint32_t job, double setup) {
    const js_run_limits *limits = &s->instance->limits;
    if (job - limits->warmup_jobs < limits->measured_jobs && cancellation_of(s, job) > DBL_MAX) {
        s->result.tally.setup_time += setup;
    }
}

JS_HOT void complete(js_feature_run *s, uint32_t job, const js_operation *last) {
    if (is_measured(s, job) && isinf(cancellation_of(s, job))) {
        js_tally_add(&s->result.tally, last, s->state.now);
    }
    leave(s, job);
}

JS_HOT void set_end(js_feature_run *s, js_event_list events, uint32_t number, double end) {
    s->ends[number] = end;
    js_event event = js_event_at(events, end, number);
    js_event_list_set(events, number, event);
    if (JS_RARELY(event < s->first_end)) {
        JS_KEEP_BRANCH();
        s->first_end = event;
    }
}

JS_HOT void end_work_after(js_feature_run *s, js_event_list events, const js_machine *machine,
                           double work) {
    double now = s->state.now;
    double end = now + work;
    if (end > machine->open_until && machine->cursor && work > 0) {
        end = js_later(js_cursor_after_work(js_cursor_of(machine, now), now, work, -1), now);
    }
    set_end(s, events, machine->number, js_later(js_shop_moment(s->state.shop, end), now));
}

/* The same for an operation that has its place in the schedule. */
static inline void work_on(js_feature_run *s, uint32_t number, double work) {
    end_work_after(s, s->events, js_machine_at(&s->state, number), work);
    if (s->run->schedule) {
        placement_on(s, number)->end = s->ends[number];
    }
}

JS_HOT double actual_time(const js_feature_run *s, uint32_t job, const js_operation *operation,
                          double planned) {
    const js_instance *instance = s->instance;
    size_t number = (size_t)(operation - instance->operations);
    if (number < s->run->draws.factor_count && !isnan(s->run->draws.factors[number])) {
        return planned * s->run->draws.factors[number];
    }
    if (!(instance->features & JS_HAS_ACTUAL_TIMES)) {
        return planned;
    }
    double recorded =
        instance->candidate_details[operation->first_candidate + s->state.jobs[job].candidate]
            .actual;
    if (!isnan(recorded)) {
        return recorded;
    }
    return js_distribution_given(&instance->shop->actual_time_factor)
               ? planned * js_draw_time_factor(instance->shop, s->run->seed, number)
               : planned;
}

JS_APART void place_in_schedule(js_feature_run *s, uint32_t number, double setup) {
    double now = s->state.now;
    *placement_on(s, number) = (js_placement){now, s->ends[number], number, now, setup};
    note_setup(s, number, setup);
}

/* For an operation that has just been put on its machine. */
JS_HOT void begin_work(js_feature_run *s, js_event_list events, uint32_t job,
                       const js_machine *machine, double planned, double setup) {
    const js_operation *operation = machine->running;
    const js_candidate *next =
        s->state.queues.candidates + operation->first_candidate + operation->candidate_count;
    /* Jobs advance in no order that the processor could foresee. */
    __builtin_prefetch(operation + 1);
    __builtin_prefetch(next);
    __builtin_prefetch(next + 4);
    count_setup(s, job, setup);
    double processing = actual_time(s, job, operation, planned);
    s->actual[machine->number].processing = processing;
    end_work_after(s, events, machine, setup + processing);
    if (JS_RARELY(s->run->schedule)) {
        place_in_schedule(s, machine->number, setup);
    }
}

JS_HOT void start_row(js_feature_run *s, js_event_list events, js_machine *machine,
                      js_waiting *row) {
    uint32_t job = js_job_of_row(&s->state, row);
    double planned = row->time;
    begin_work(s, events, job, machine, planned, js_start_row(&s->state, job, machine, row, 0));
}

/* Under pull routing, other machines' choices may have moved the row since. */
JS_HOT void start_advised(js_feature_run *s, js_event_list events, js_machine *machine) {
    js_waiting *row = js_find_row(machine, js_state_operation(&s->state, machine->advised),
                                  machine->advised_place);
    machine->advised = JS_NO_JOB;
    start_row(s, events, machine, row);
}

/* Runs instants with a single arrival, release or end of an operation, until another kind is next.
 * usual_events.h defines these. */
void js_run_usual_events_portable(js_feature_run *s);
void js_run_usual_events_avx2(js_feature_run *s); /* on x86-64 only */

#endif

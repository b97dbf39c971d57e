/* All of a simulation: a shop state, and how far it has come in its future. Unlike the shop state,
 * it knows the actual times, breakdowns and cancellations. For use inside sim only. */
#ifndef JS_SIM_EVENTS_RUN_STATE_H
#define JS_SIM_EVENTS_RUN_STATE_H

#include "base/arena.h"
#include "sim/events/event_list.h"
#include "sim/events/prefetch.h"
#include "sim/run/limits.h"
#include "sim/state/shop_state.h"

#include <float.h>

/* Smaller shops get an event list of this size too, for which the code is specialised. */
enum { JS_USUAL_LEAVES = 32 };

/* The operation in process, as it really goes. */
typedef struct {
    double processing;  /* of the present portion, which without overlap is all */
    double paused_work; /* with any set-up */
    bool is_halted;
    /* The rest is for an instance with constraints. */
    double total;
    double share; /* of its pieces that are done when the portion is */
    double setup; /* that was left when it started */
} js_actual_work;

/* What the run's log last said of a job. */
typedef struct {
    uint32_t operation; /* + 1 */
    bool is_stranded;
} js_logged_job;

/* What a simulation keeps when it becomes another. */
typedef struct {
    js_block arrays;
    js_block plain_shop;
    js_block centres;
    js_loops loops;
} js_workspace;

typedef struct js_simulation {
    js_shop_state state;
    js_run run; /* its instance has details */
    js_actual_work *actual;
    /* The breakdowns and repairs that are drawn and yet to come. There is always one. */
    const js_breakdown_change *next_change;
    const js_breakdown_change *past_changes;
    js_breakdowns *breakdowns;    /* for each machine, after those */
    js_breakdown_change *changes; /* room for one instant's */
    bool uses_own_changes;        /* and no longer the future's */

    js_event_list events;   /* the ends of operations */
    double *ends;           /* the same, exactly */
    uint32_t *close_ends;   /* working memory */
    double next_disruption; /* a breakdown, a repair or a cancellation */
    const js_job *stop_job;
    size_t *open_holdings; /* for each member, its entry of the run's log + 1; or 0 */
    /* These two are NULL unless the run logs waits. */
    js_logged_job *logged_jobs;
    uint8_t *logged_hindrances; /* for each machine */
    bool log_has_failed;        /* for lack of memory */

    uint32_t *to_cancel; /* jobs that are yet to be cancelled; the next is last */
    size_t to_cancel_count;
    /* These three hold only within the fast loop. An operation that has just started seldom ends
     * first, so the processor can begin the next event while that end is still being worked out. */
    double next_release;
    double fast_until;
    js_event first_end;
    size_t jobs_in_shop;
    size_t measured_left;
    size_t shift_changes; /* of operators, since an operation ended */
    bool stopped;
    bool has_old_advice; /* from before the pass in which it was resumed */
    js_run_result result;
    js_completed_job *completions; /* NULL, or gets each job of the result's tally */
    js_prefetcher prefetcher;
    js_workspace workspace;
} js_simulation;

/* Calls an inline function with the simulation, its event list and more. With the list's size as a
 * constant, the compiler unrolls the walks along it. */
#define JS_WITH_EVENTS(function, s, ...)                                                           \
    ((s)->events.leaves == JS_USUAL_LEAVES                                                         \
         ? function(s, (js_event_list){(s)->events.tree, JS_USUAL_LEAVES}, __VA_ARGS__)            \
         : function(s, (s)->events, __VA_ARGS__))

static inline void js_stop_run(js_simulation *s, js_run_status status) {
    s->result.status = s->stopped ? s->result.status : status;
    s->stopped = true;
}

static inline bool js_picks_first(const js_simulation *s) {
    return s->state.instance->conventions.event_order == JS_PICK_FIRST;
}

JS_HOT double js_cancellation_of(const js_simulation *s, uint32_t job) {
    return s->state.instance->job_details[job].cancelled;
}

JS_HOT bool js_is_measured(const js_simulation *s, uint32_t job) {
    const js_instance *instance = s->state.instance;
    return job >= instance->limits.warmup_jobs
               ? job - instance->limits.warmup_jobs < instance->limits.measured_jobs
               : js_counts_warmup_jobs(instance, s->state.released);
}

JS_HOT void js_count_departure(js_simulation *s, uint32_t job) {
    s->jobs_in_shop--;
    if (js_is_measured(s, job) && --s->measured_left == 0) {
        js_stop_run(s, JS_RUN_COMPLETE);
    }
}

JS_HOT void js_count_completion(js_simulation *s, uint32_t job, const js_operation *last,
                                double end) {
    if (js_is_measured(s, job) && isinf(js_cancellation_of(s, job))) {
        if (JS_RARELY(s->completions)) {
            s->completions[s->result.tally.jobs] = (js_completed_job){end, last->due, last->weight};
        }
        js_tally_add(&s->result.tally, last, end);
    }
    js_count_departure(s, job);
}

JS_HOT void js_count_setup(js_simulation *s, uint32_t job, double setup) {
    const js_run_limits *limits = &s->state.instance->limits;
    if (job - limits->warmup_jobs < limits->measured_jobs && js_cancellation_of(s, job) > DBL_MAX) {
        s->result.tally.setup_time += setup;
    }
}

#endif

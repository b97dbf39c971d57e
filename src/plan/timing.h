/* Works out a plan's times without the simulator, and after a change only those that it touches.
 * That is possible where an operation waits for nothing but its job, its parts and its machine. */
#ifndef JS_PLAN_TIMING_H
#define JS_PLAN_TIMING_H

#include "plan/goal.h"
#include "plan/open_times.h"
#include "plan/sequence.h"

#define JS_NEEDS_SIMULATION (JS_HAS_RESOURCES | JS_HAS_BATCHES | JS_HAS_OVERLAP)

/* What annealing minimises. It has a slope where the objective itself is flat, and is in units of
 * time. */
typedef struct {
    const js_goal *goal;
    double objective_factor;
    double flow_factor;
    double threshold; /* for the worst job: all that is past this counts */
    double reach;     /* for a count: a late job costs more, the later it is on this scale */
} js_energy;

static inline double js_job_energy(const js_energy *e, uint32_t job, double end) {
    double cost = js_job_cost(e->goal, job, end);
    if (e->goal->kind == JS_COUNT_OF_JOBS && cost > 0) {
        cost += e->reach / -(js_job_excess(e->goal, job, end) + e->reach) + (e->reach > 0);
    }
    return e->objective_factor * js_later(cost - e->threshold, 0);
}

static inline double js_setup_energy(const js_energy *e, double setup) {
    return e->goal->kind == JS_SETUP_TIME ? e->objective_factor * setup : 0;
}

typedef struct {
    uint32_t operation;
    js_times times;
} js_old_times;

typedef struct {
    js_sequence *sequence;
    const js_open_times *open;
    uint64_t *is_stale; /* a bit for each position */
    js_old_times *log;
    size_t log_count;
    double energy;        /* these two are the change's effect */
    js_plan_value change; /* for the worst job, its objective means nothing */
} js_timing;

bool js_timing_create(js_timing *timing, js_pool *pool, js_sequence *sequence,
                      const js_open_times *open, js_error *error);

/* The fixed steps must have their times. */
void js_time_all(js_timing *timing);

/* Follows the sequence's relocations, and adds some if an urgent job would be kept waiting. If the
 * energy would rise by more than `limit`, it restores the times and returns false. */
bool js_time_change(js_timing *timing, const js_energy *energy, double limit);

/* Whether a machine starts other work while an urgent job waits for it. */
bool js_keeps_urgent_job_waiting(const js_sequence *sequence);

#endif

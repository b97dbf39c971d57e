/* What annealing minimises. It has a slope where the objective itself is flat, and is in units of
 * time. */
#ifndef JS_PLAN_ENERGY_H
#define JS_PLAN_ENERGY_H

#include "plan/goal.h"

typedef struct {
    const js_goal *goal;
    double objective_factor;
    double flow_factor;
    double threshold; /* for the worst job: all that is past this counts */
    double reach;     /* for a count: a late job costs more, the later it is on this scale */
    double pin_factor;
    double pin_step; /* what any miss of a pin counts as, beside its length */
} js_energy;

JS_HOT double js_job_energy(const js_energy *e, uint32_t job, double end) {
    double cost = js_job_cost(e->goal, job, end);
    if (e->goal->kind == JS_COUNT_OF_JOBS && cost > 0) {
        cost += e->reach / -(js_job_excess(e->goal, job, end) + e->reach) + (e->reach > 0);
    }
    return e->objective_factor * js_later(cost - e->threshold, 0);
}

static inline double js_setup_energy(const js_energy *e, double setup) {
    return e->goal->kind == JS_SETUP_TIME ? e->objective_factor * setup : 0;
}

/* What a change does to a plan. It starts as {0}. */
typedef struct {
    double energy;
    /* For the worst job, its objective means nothing. Its `pin_delay` only says if that changes. */
    js_plan_value value;
} js_effect;

static inline void js_add_setup_effect(js_effect *effect, const js_energy *e, double more) {
    if (e->goal->kind == JS_SETUP_TIME) {
        effect->energy += js_setup_energy(e, more);
        effect->value.objective += more;
    }
}

static inline void js_add_pin_effect(js_effect *effect, const js_energy *e,
                                     const js_order_book *book, uint32_t operation,
                                     double old_start, double start) {
    double before = js_pin_delay(book, operation, old_start);
    double after = js_pin_delay(book, operation, start);
    effect->energy += e->pin_factor * (after - before + e->pin_step * ((after > 0) - (before > 0)));
    effect->value.pin_delay += fabs(after - before);
}

JS_HOT void js_add_job_effect(js_effect *effect, const js_energy *e, uint32_t job, double old_end,
                              double end) {
    effect->energy += js_job_energy(e, job, end) - js_job_energy(e, job, old_end) +
                      e->flow_factor * (end - old_end);
    effect->value.objective += js_job_cost(e->goal, job, end) - js_job_cost(e->goal, job, old_end);
    effect->value.flow += end - old_end;
}

#endif

/* An objective as the searches see it: a function of how far each job ends past some time. */
#ifndef JS_PLAN_GOAL_H
#define JS_PLAN_GOAL_H

#include "plan/order_book.h"

typedef enum { JS_SUM_OF_JOBS, JS_COUNT_OF_JOBS, JS_WORST_JOB, JS_SETUP_TIME } js_goal_kind;

typedef struct {
    double limit;  /* its due date, its release, or 0 */
    double weight; /* 1 unless the objective is weighted */
} js_job_goal;

typedef struct {
    js_goal_kind kind;
    size_t objective;
    bool is_weighted;
    bool has_due_dates; /* as its limits */
    js_job_goal *jobs;  /* the book owns them */
    double mean_weight;
    double divisor;                        /* from a value's `objective` to the objective itself */
    const js_instance *with_outside_steps; /* NULL if it has none */
} js_goal;

/* Less is better. The sum of the completion times breaks ties, as flow time would. */
typedef struct {
    double objective;
    double flow;
    double pin_delay; /* by which pinned operations start late. It counts before the others */
} js_plan_value;

#define JS_NO_PLAN_VALUE ((js_plan_value){INFINITY, INFINITY, INFINITY})

bool js_goal_create(js_goal *goal, js_order_book *book, size_t objective, js_error *error);

/* How far a job is complete past its limit. Here and below, `end` is that of its last operation. */
JS_HOT double js_job_excess(const js_goal *goal, uint32_t job, double end) {
    if (JS_RARELY(goal->with_outside_steps)) {
        end = js_completion(goal->with_outside_steps, job, end);
    }
    return js_later(end - goal->jobs[job].limit, 0);
}

/* A job's part in the objective. */
JS_HOT double js_job_cost(const js_goal *goal, uint32_t job, double end) {
    double excess = js_job_excess(goal, job, end);
    return goal->kind == JS_COUNT_OF_JOBS ? excess > 0 : excess * goal->jobs[job].weight;
}

static inline void js_value_add_job(js_plan_value *value, const js_goal *goal, uint32_t job,
                                    double end) {
    double cost = js_job_cost(goal, job, end);
    value->objective =
        goal->kind == JS_WORST_JOB ? js_later(value->objective, cost) : value->objective + cost;
    value->flow += end;
}

js_plan_value js_value_of_schedule(const js_goal *goal, const js_order_book *book,
                                   const js_placement *schedule);

/* By more than sums in another order would differ. */
static inline bool js_is_better(js_plan_value a, js_plan_value b) {
    const double margin = 1e-9;
    if (JS_RARELY(a.pin_delay != b.pin_delay)) {
        return a.pin_delay < b.pin_delay;
    }
    return a.objective + margin * (a.objective + 1) < b.objective ||
           (a.objective <= b.objective + margin * (b.objective + 1) &&
            a.flow + margin * a.flow < b.flow);
}

#endif

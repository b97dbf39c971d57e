#include "plan/goal.h"

#include "base/memory.h"

#include <string.h>

typedef enum { FROM_DUE_DATE, FROM_RELEASE, FROM_ZERO } limit_kind;

static const struct {
    const char *name;
    js_goal_kind kind;
    limit_kind limit;
    bool is_weighted;
} shapes[] = {
    {"wt_mean", JS_SUM_OF_JOBS, FROM_DUE_DATE, true},
    {"t_max", JS_WORST_JOB, FROM_DUE_DATE, false},
    {"f_mean", JS_SUM_OF_JOBS, FROM_RELEASE, false},
    {"t_mean", JS_SUM_OF_JOBS, FROM_DUE_DATE, false},
    {"tardy_share", JS_COUNT_OF_JOBS, FROM_DUE_DATE, false},
    {"f_max", JS_WORST_JOB, FROM_RELEASE, false},
    {"wf_mean", JS_SUM_OF_JOBS, FROM_RELEASE, true},
    {"makespan", JS_WORST_JOB, FROM_ZERO, false},
    {"setup_total", JS_SETUP_TIME, FROM_ZERO, false},
};

_Static_assert(JS_COUNT(shapes) == JS_OBJECTIVE_COUNT, "each objective needs a shape");

bool js_goal_create(js_goal *goal, js_order_book *book, size_t objective, js_error *error) {
    const js_instance *instance = &book->instance;
    size_t row = 0;
    while (row + 1 < JS_COUNT(shapes) &&
           strcmp(shapes[row].name, js_objective_name(objective)) != 0) {
        row++;
    }
    limit_kind limit = shapes[row].limit;
    *goal = (js_goal){
        shapes[row].kind, objective, shapes[row].is_weighted, limit == FROM_DUE_DATE,
        .jobs = js_pool_array(&book->pool, instance->job_count, sizeof(js_job_goal), error)};
    goal->with_outside_steps = book->features & JS_HAS_OUTSIDE_STEPS ? instance : NULL;
    double jobs = 0;
    for (size_t job = 0; goal->jobs && job < instance->job_count; job++) {
        size_t first = instance->jobs[job].first_operation;
        js_operation counted = js_operation_as_counted(instance, job, &instance->operations[first]);
        const double limits[] = {counted.due, counted.release, 0};
        goal->jobs[job] = (js_job_goal){goal->kind == JS_SETUP_TIME ? INFINITY : limits[limit],
                                        goal->is_weighted ? counted.weight : 1};
        if (!js_is_cancelled(instance, job)) {
            goal->mean_weight += goal->jobs[job].weight;
            jobs++;
        }
    }
    goal->mean_weight = goal->mean_weight > 0 ? goal->mean_weight / jobs : 1;
    goal->divisor =
        goal->kind == JS_SUM_OF_JOBS || goal->kind == JS_COUNT_OF_JOBS ? fmax(jobs, 1) : 1;
    return goal->jobs;
}

js_plan_value js_value_of_schedule(const js_goal *goal, const js_order_book *book,
                                   const js_placement *schedule) {
    js_plan_value value = {0};
    for (uint32_t job = 0; job < book->instance.job_count; job++) {
        size_t last = book->instance.jobs[job + 1].first_operation - 1;
        if (!js_is_cancelled(&book->instance, job)) {
            js_value_add_job(&value, goal, job,
                             book->tasks[last].is_cancelled ? 0 : schedule[last].end);
        }
    }
    for (size_t at = 0; goal->kind == JS_SETUP_TIME && at < book->instance.operation_count; at++) {
        value.objective += schedule[at].setup;
    }
    for (const js_pin *pin = book->pins; pin && pin < book->pins + book->pin_count; pin++) {
        value.pin_delay += js_pin_delay(book, pin->operation, schedule[pin->operation].start);
    }
    return value;
}

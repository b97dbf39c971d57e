#include "problem/workload/histories.h"

#include "base/memory.h"
#include "problem/scenario/fit.h"

#include "problem/workload/scenario_list.h"

#include <stdio.h>

enum {
    LEAST_JOBS = 100,
    LEAST_SPAN_OVER_WORK = 10,
    MOST_OPERATIONS = 12000,
    LEAST_JOBS_A_MACHINE = 40
};

/* More lie above than below: a half-year's lateness comes from its few busy weeks. */
#define LOWEST_LOAD 0.96
#define BUSY_WEEKS 0.06

/* The fewer its jobs, the further a history's load may lie below the shop's. This is about two
 * standard errors, times the root of the jobs. */
#define DOUBT_ABOUT_THE_LOAD 3.0
#define HIGHEST_LOAD 1.2

/* Its multiples spread evenly, and do not follow the load. */
#define GOLDEN_RATIO 1.618034

bool js_is_history(const js_scenario *scenario) {
    return js_scenario_order_count(scenario) > 0 && (scenario->arrival_gap.kind == JS_EXPONENTIAL ||
                                                     scenario->arrival_gap.kind == JS_LOGNORMAL);
}

static bool is_fit(const js_source *source) {
    return !source->instance && js_is_history(&source->scenario);
}

/* An order book, whose jobs are nearly all there at once, is not a sample of more to come. */
static bool is_long_history(const js_source *source) {
    const js_instance *instance = source->instance;
    double work = js_source_mean_time(source) * (double)instance->operation_count;
    return instance->job_count >= LEAST_JOBS && js_can_be_fitted(instance) &&
           (instance->shop->timeline.dated || instance->shop->definition) && work > 0 &&
           js_history_length(instance) >
               (double)LEAST_SPAN_OVER_WORK * work / (double)instance->job_count;
}

bool js_suits_histories(const js_workload *workload) {
    bool suits = true;
    for (const js_source *s = workload->sources; s < workload->sources + workload->count; s++) {
        suits = suits && (s->instance ? is_long_history(s) : is_fit(s));
    }
    return suits;
}

bool js_check_histories_can_be_made(const js_workload *workload, js_error *error) {
    for (const js_source *s = workload->sources; s < workload->sources + workload->count; s++) {
        if (s->instance ? js_history_length(s->instance) == 0 : !is_fit(s)) {
            return JS_FAIL_INPUT(error,
                                 "'histories' are made from jobs that are released over time, or "
                                 "from a scenario of 'jitshop fit', and %s is neither",
                                 s->name);
        }
    }
    return true;
}

void js_cut_history(js_scenario *scenario, size_t jobs, size_t number) {
    double place = fmod(GOLDEN_RATIO * (double)number, 1);
    size_t left_out =
        scenario->limits.measured_jobs - js_min_size(scenario->limits.measured_jobs, jobs);
    scenario->limits.measured_jobs -= left_out;
    scenario->office.opens += floor(place * (double)left_out / js_scenario_mean_jobs(scenario) *
                                    scenario->arrival_gap.parameters[0]);
}

static bool add_history(js_workload *histories, js_scenario scenario, double load, size_t number,
                        js_error *error) {
    size_t enough = (size_t)((double)MOST_OPERATIONS * js_scenario_mean_jobs(&scenario) /
                             js_scenario_mean_operations(&scenario));
    js_cut_history(&scenario, js_max_size(enough, LEAST_JOBS_A_MACHINE * scenario.machines),
                   number);
    js_scenario_scale_load(&scenario, load);
    snprintf(scenario.name, sizeof scenario.name, "history at %.1f %% of the load", 100 * load);
    return js_workload_add_scenario_copy(histories, &scenario, error);
}

/* `place` runs from 0 to 1. */
static double load_at(const js_scenario *scenario, double place) {
    double doubt = DOUBT_ABOUT_THE_LOAD / sqrt((double)scenario->limits.measured_jobs);
    return LOWEST_LOAD + (fmin(1 + BUSY_WEEKS + doubt, HIGHEST_LOAD) - LOWEST_LOAD) * place;
}

bool js_make_histories(js_workload *histories, const js_workload *workload, size_t count,
                       const js_stop *stop, js_error *error) {
    count = js_max_size(count, workload->count);
    bool ok = true;
    for (size_t first = 0; ok && first < workload->count; first++) {
        const js_source *source = &workload->sources[first];
        js_fit fit = {0};
        ok = js_check_not_stopped(stop, error) &&
             (!source->instance || js_fit_history(&fit, source->instance, "history", error));
        const js_scenario *fitted = source->instance ? &fit.scenario : &source->scenario;
        for (size_t i = first; ok && i < count; i += workload->count) {
            double load = load_at(fitted, ((double)i + 0.5) / (double)count);
            ok = js_check_not_stopped(stop, error) &&
                 add_history(histories, *fitted, load, i, error);
        }
        js_fit_destroy(&fit);
        ok = ok || JS_FAIL_WITHIN(error, "%s", source->name);
    }
    return ok;
}

#include "study/validation.h"

#include "problem/workload/holdout.h"

js_validation_basis js_validation_basis_of(const js_config *config) {
    if (config->validation_replications == 0) {
        return JS_NOT_VALIDATED;
    }
    if (config->holdout > 0) {
        return JS_ON_HELD_BACK_JOBS;
    }
    return js_workload_has_scenarios(&config->workload) ? JS_ON_UNSEEN_INSTANCES
                                                        : JS_ON_TRAINING_JOBS;
}

size_t js_held_back_job_count(const js_config *config) {
    size_t held = 0;
    for (size_t i = 0; config->holdout > 0 && i < config->workload.count; i++) {
        held += config->workload.sources[i].instance->whole->limits.measured_jobs;
    }
    return held;
}

static bool open_evaluator(js_validation *v, const js_config *config,
                           js_evaluator_settings settings, js_error *error) {
    bool holds_back = js_validation_basis_of(config) == JS_ON_HELD_BACK_JOBS;
    if (holds_back && !js_workload_of_held_back(&v->held_back, &config->workload, error)) {
        return false;
    }
    settings.seed = js_config_instance_seed(config);
    v->evaluator =
        js_evaluator_create(holds_back ? &v->held_back : &config->workload, settings, error);
    return v->evaluator != NULL;
}

bool js_validation_begin_race(js_validation *validation, const js_config *config,
                              js_evaluator_settings settings, js_error *error) {
    js_comparison classics = {0}; /* the evaluator remembers their scores */
    validation->races = true;
    bool ok = js_validation_basis_of(config) == JS_NOT_VALIDATED ||
              (open_evaluator(validation, config, settings, error) &&
               js_compare_with_benchmarks(&classics, &(js_policy_set){0}, validation->evaluator, 1,
                                          false, error));
    js_comparison_destroy(&classics);
    return ok;
}

bool js_validate(js_validation *validation, const js_policy_set *front, const js_config *config,
                 js_evaluator_settings settings, js_error *error) {
    js_validation *v = validation;
    v->basis = js_validation_basis_of(config);
    v->replications = config->validation_replications;
    if (v->basis == JS_NOT_VALIDATED) {
        v->comparison.all.objectives = front->objectives;
        v->comparison.front_count = front->count;
        return js_policy_set_append(&v->comparison.all, front, 0, front->count, error);
    }
    return (v->evaluator || open_evaluator(v, config, settings, error)) &&
           js_compare_with_benchmarks(&v->comparison, front, v->evaluator, v->replications,
                                      v->races, error);
}

void js_validation_destroy(js_validation *validation) {
    js_comparison_destroy(&validation->comparison);
    js_evaluator_destroy(validation->evaluator);
    js_workload_destroy(&validation->held_back);
    *validation = (js_validation){0};
}

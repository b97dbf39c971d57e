#include "study/validation.h"

#include "problem/workload/holdout.h"
#include "train/baseline.h"
#include "train/training_model.h"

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
    if (!js_check_training_model(&v->model, config, settings, error)) {
        return false;
    }
    v->evaluator =
        js_evaluator_create(holds_back ? &v->held_back : &config->workload, settings, error);
    return v->evaluator != NULL;
}

static bool shows_pulling(const js_config *config) {
    return js_may_route(&config->train, JS_PULL) && js_workload_flexibility(&config->workload) > 1;
}

static bool list_policies(js_comparison *comparison, const js_policy_set *front,
                          const js_config *config, js_error *error) {
    js_policy_set *all = &comparison->all;
    js_rule_range range = js_workload_rule_range(&config->workload);
    *comparison = (js_comparison){.all = {.objectives = front->objectives},
                                  .front_count = front->count,
                                  .has_baseline = config->baseline.text[0] != '\0'};
    bool ok = js_policy_set_append(all, front, 0, front->count, error) &&
              js_policy_set_add_benchmarks(all, range, JS_PUSH, error);
    size_t before = all->count;
    ok = ok && (!shows_pulling(config) || js_policy_set_add_pulling_benchmarks(all, range, error));
    comparison->pulling_count = all->count - before;
    return ok && (!comparison->has_baseline || js_baseline_read(all, config->baseline.text, error));
}

static bool score(js_comparison *comparison, const js_validation *v, size_t replications,
                  js_error *error) {
    return v->races && replications > 1
               ? js_comparison_race(comparison, v->evaluator, replications, error)
               : js_comparison_score(comparison, v->evaluator,
                                     (js_evaluation){.replications = replications}, false, error);
}

static void note_share(void *context, double share) {
    *(double *)context = share;
}

/* A trial of a quarter of the time shows whether the rest is worth waiting for. The evaluator
 * remembers the scores. */
static bool score_classics(js_comparison *classics, js_evaluator *evaluator, js_error *error) {
    js_stop stop = js_evaluator_settings_of(evaluator).stop;
    js_stop half = js_stop_within(stop, 0.5);
    double share = 0;
    js_evaluation once = {.replications = 1, .progress = note_share, .progress_context = &share};
    js_evaluator_set_stop(evaluator, js_stop_within(half, 0.25));
    bool ok = js_comparison_score(classics, evaluator, once, false, error);
    if (!ok && js_timed_out(&stop, error) && share > 0.15) {
        js_evaluator_set_stop(evaluator, half);
        ok = js_comparison_score(classics, evaluator, once, false, error);
    }
    js_evaluator_set_stop(evaluator, stop);
    return ok;
}

/* After a failure. False unless that was for lack of time. */
static bool give_up(js_validation *v, const js_stop *stop, const js_error *error) {
    js_validation_destroy(v);
    v->lacks_time = js_timed_out(stop, error);
    return v->lacks_time;
}

bool js_validation_begin_race(js_validation *validation, const js_config *config,
                              js_evaluator_settings settings, js_error *error) {
    js_comparison classics = {0};
    validation->races = true;
    bool ok = js_validation_basis_of(config) == JS_NOT_VALIDATED ||
              (open_evaluator(validation, config, settings, error) &&
               list_policies(&classics, &(js_policy_set){0}, config, error) &&
               score_classics(&classics, validation->evaluator, error));
    js_comparison_destroy(&classics);
    return ok || give_up(validation, &settings.stop, error);
}

static bool compare(js_validation *v, const js_policy_set *front, const js_config *config,
                    js_evaluator_settings settings, js_error *error) {
    return (v->evaluator || open_evaluator(v, config, settings, error)) &&
           list_policies(&v->comparison, front, config, error) &&
           score(&v->comparison, v, v->replications, error) &&
           js_gains_choose(&v->gains, &v->comparison, front, error) &&
           js_gains_measure(&v->gains, v->evaluator, v->replications,
                            v->basis != JS_ON_TRAINING_JOBS, error);
}

bool js_validate(js_validation *validation, const js_policy_set *front, const js_config *config,
                 js_evaluator_settings settings, js_error *error) {
    js_validation *v = validation;
    v->basis = v->lacks_time ? JS_NOT_VALIDATED : js_validation_basis_of(config);
    v->replications = v->lacks_time ? 0 : config->validation_replications;
    v->baseline = config->baseline.text;
    if (v->basis == JS_NOT_VALIDATED) {
        v->comparison.all.objectives = front->objectives;
        v->comparison.front_count = front->count;
        return js_policy_set_append(&v->comparison.all, front, 0, front->count, error) &&
               js_gains_choose(&v->gains, &v->comparison, front, error);
    }
    return compare(v, front, config, settings, error) ||
           (give_up(v, &settings.stop, error) && js_validate(v, front, config, settings, error));
}

double js_operations_to_conclude(const js_config *config) {
    enum { USUAL_FRONT = 50, USUAL_SELECTED_FRONT = 15, SHORTLISTED_AN_OBJECTIVE = 3 };
    const js_workload *workload = &config->workload;
    double objectives = (double)js_objective_count(config->train.objectives);
    double front = (double)(config->train.histories > 0 ? USUAL_SELECTED_FRONT : USUAL_FRONT);
    /* About half of the best for one objective are also among the best for another. */
    double survivors = (double)JS_RACE_SURVIVORS * ((objectives + 1) / 2 + shows_pulling(config));
    double operations = 0;
    for (size_t i = 0; config->validation_replications > 0 && i < workload->count; i++) {
        const js_source *source = &workload->sources[i];
        double replications =
            js_source_varies(source) ? (double)config->validation_replications : 1;
        double runs = replications * (front + 2 * objectives * (double)SHORTLISTED_AN_OBJECTIVE) +
                      (replications - 1) * survivors;
        operations += runs * (config->holdout > 0 ? (double)source->instance->whole->operation_count
                                                  : js_source_operations(source));
    }
    return operations;
}

void js_validation_destroy(js_validation *validation) {
    js_comparison_destroy(&validation->comparison);
    js_gains_destroy(&validation->gains);
    js_evaluator_destroy(validation->evaluator);
    js_workload_destroy(&validation->held_back);
    js_model_check_destroy(&validation->model);
    *validation = (js_validation){0};
}

#include "jitshop/rollouts.h"

#include "api/handles.h"
#include "base/memory.h"
#include "robust/replanning.h"
#include "train/rollout_trial.h"

jitshop_arrivals *jitshop_arrivals_read(const char *reference, const jitshop_reading *reading,
                                        jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_read_options options = {0};
    bool ok = js_given(reference, "path", &cause) && js_reading_read(&options, reading, &cause);
    jitshop_arrivals *arrivals = ok ? js_allocate(1, sizeof *arrivals, &cause) : NULL;
    if (arrivals && !js_arrival_source_read(&arrivals->source, reference, &options, &cause)) {
        jitshop_arrivals_destroy(arrivals);
        arrivals = NULL;
    }
    return js_publish_result(arrivals, &cause, error);
}

void jitshop_arrivals_destroy(jitshop_arrivals *arrivals) {
    if (arrivals) {
        js_arrival_source_destroy(&arrivals->source);
        free(arrivals);
    }
}

const char *jitshop_arrivals_warnings(const jitshop_arrivals *arrivals) {
    const js_instance *history = arrivals->source.read.sources->instance;
    return history ? history->warnings : "";
}

static bool check_futures(size_t futures, js_error *error) {
    return (futures > 0 && futures <= JS_MOST_FUTURES) ||
           JS_FAIL_INPUT(error, "rollouts need 1 to %d futures", JS_MOST_FUTURES);
}

static bool read_settings(js_rollout_settings *settings, const js_policy_set *chosen,
                          const jitshop_rollouts *given, js_error *error) {
    *settings = (js_rollout_settings){
        .futures = given->futures == 0 && given->time ? JS_MOST_FUTURES : given->futures,
        .objective = given->objective ? js_objective_find(given->objective)
                                      : js_policy_set_objective(chosen),
        .arrivals = given->arrivals ? given->arrivals->source.scenario : NULL};
    if (!(given->replan ? js_replanning_read(settings, given->replan, given->replan_runs, error)
                        : check_futures(settings->futures, error)) ||
        (given->time &&
         !js_duration_read("a decision's time", given->time, &settings->seconds, error))) {
        return false;
    }
    return settings->objective < JS_OBJECTIVE_COUNT ||
           JS_FAIL_INPUT(error, "'%.64s' is no objective; 'jitshop rules' lists them",
                         given->objective);
}

jitshop_policy *jitshop_policy_with_rollouts(const jitshop_policy *policy,
                                             const jitshop_rollouts *rollouts,
                                             jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_rollout_settings settings = {0};
    js_policy_set set = {0};
    bool ok = js_given(policy, "policy", &cause) && js_given(rollouts, "rollouts", &cause) &&
              read_settings(&settings, &policy->set, rollouts, &cause) &&
              js_policy_set_take(&set, &policy->set, 0, &cause);
    jitshop_policy *made = js_policy_publish(&set, ok, &cause);
    if (made) {
        made->rollouts = settings;
        made->stop = rollouts->stop ? &rollouts->stop->is_set : NULL;
    }
    return js_publish_result(made, &cause, error);
}

bool jitshop_front_try_rollouts(jitshop_front *front, const jitshop_config *config, size_t futures,
                                const jitshop_options *options, const jitshop_stop *stop,
                                jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_evaluator_settings running;
    bool ok = js_given(front, "front", &cause) && js_given(config, "config", &cause) &&
              check_futures(futures, &cause) && js_options_read(&running, options, &cause);
    if (ok) {
        running.seed = js_config_instance_seed(&config->config);
        running.stop.flag = stop ? &stop->is_set : NULL;
        ok = js_try_rollouts(&front->set, &config->config.workload, futures, running,
                             &front->warnings, &cause);
    }
    return js_publish_outcome(ok, &cause, error);
}

jitshop_rollout_gain jitshop_front_rollout_gain(const jitshop_front *front) {
    const js_rollout_gain *gain = &front->set.rollouts;
    if (gain->futures == 0) {
        return (jitshop_rollout_gain){0};
    }
    return (jitshop_rollout_gain){front->set.ids[gain->member],
                                  js_objective_name(gain->objective),
                                  gain->futures,
                                  gain->runs,
                                  gain->without,
                                  gain->with,
                                  gain->margin};
}

#include "api/handles.h"
#include "base/memory.h"
#include "eval/replication.h"
#include "problem/job_file/job_file.h"
#include "problem/workload/scenario_list.h"
#include "train/training.h"

static bool convert_reading(js_read_options *reading, const jitshop_reading *given,
                            js_error *error) {
    static const char *const names[] = {"shop",    "time_unit", "date_order", "start",
                                        "columns", "routings",  "names",      "now"};
    const char *const values[JS_READ_OPTION_COUNT] = {
        given->shop,    given->time_unit, given->date_order, given->start,
        given->columns, given->routings,  given->names,      given->now};
    for (js_read_option key = 0; key < JS_READ_OPTION_COUNT; key++) {
        if (values[key] && !js_read_options_set(reading, key, values[key], error)) {
            return JS_FAIL_WITHIN(error, "%s", names[key]);
        }
    }
    return true;
}

jitshop_instance *jitshop_instance_read(const char *path, jitshop_error *error) {
    return jitshop_instance_read_with(path, NULL, error);
}

jitshop_instance *jitshop_instance_read_with(const char *path, const jitshop_reading *reading,
                                             jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_read_options options = {0};
    bool ok =
        js_given(path, "path", &cause) && (!reading || convert_reading(&options, reading, &cause));
    js_instance *jobs = ok ? js_instance_read(path, &options, &cause) : NULL;
    jitshop_instance *instance = jobs ? js_allocate(1, sizeof *instance, &cause) : NULL;
    if (instance) {
        instance->source.instance = jobs;
    } else {
        js_instance_destroy(jobs);
    }
    return js_publish_result(instance, &cause, error);
}

void jitshop_instance_destroy(jitshop_instance *instance) {
    if (instance) {
        js_instance_destroy(instance->source.instance);
        free(instance);
    }
}

size_t jitshop_instance_operation_count(const jitshop_instance *instance) {
    return instance->source.instance->operation_count;
}

const char *jitshop_instance_notes(const jitshop_instance *instance) {
    return instance->source.instance->notes;
}

const char *jitshop_instance_warnings(const jitshop_instance *instance) {
    return instance->source.instance->warnings;
}

void js_schedule_publish(const js_instance *jobs, const js_placement *placed,
                         jitshop_placement *schedule) {
    for (size_t job = 0; job < jobs->job_count; job++) {
        size_t first = jobs->jobs[job].first_operation;
        for (size_t at = first; at < jobs->jobs[job + 1].first_operation; at++) {
            uint32_t machine = placed[at].machine;
            schedule[at] = (jitshop_placement){
                jobs->job_names[job],
                js_operation_number(jobs, job, at),
                machine == JS_NO_MACHINE ? NULL
                                         : js_interner_key(&jobs->shop->machine_names, machine),
                placed[at].start,
                placed[at].end,
                placed[at].setup_end};
        }
    }
}

jitshop_holding *js_holdings_publish(const js_instance *jobs, const js_holdings *held,
                                     js_error *error) {
    jitshop_holding *holdings = js_allocate(held->count, sizeof *holdings, error);
    for (size_t i = 0; holdings && i < held->count; i++) {
        js_held h = held->items[i];
        holdings[i] =
            (jitshop_holding){jobs->shop->members[h.member].name, h.operation, h.from, h.to};
    }
    return holdings;
}

bool jitshop_simulate(const jitshop_instance *instance, const jitshop_policy *policy,
                      const jitshop_options *options, jitshop_score *score,
                      jitshop_placement *schedule, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_evaluator_settings settings;
    if (!js_given(instance, "instance", &cause) || !js_given(policy, "policy", &cause) ||
        !js_given(score, "score", &cause) || !js_options_read(&settings, options, &cause)) {
        return js_publish_outcome(false, &cause, error);
    }
    const js_instance *jobs = instance->source.instance;
    js_placement *placed =
        schedule ? js_allocate(jobs->operation_count, sizeof *placed, &cause) : NULL;
    js_run_result result;
    bool ok = (!schedule || placed) &&
              js_schedule_instance(&instance->source, policy->set.policies, settings.engine,
                                   settings.seed, placed, NULL, &result, &cause);
    if (ok) {
        js_score totals = js_score_of(&result.tally);
        *score = js_score_publish(&totals, JS_ALL_OBJECTIVES);
    }
    if (ok && placed) {
        js_schedule_publish(jobs, placed, schedule);
    }
    free(placed);
    return js_publish_outcome(ok, &cause, error);
}

jitshop_holding *jitshop_simulate_holdings(const jitshop_instance *instance,
                                           const jitshop_policy *policy,
                                           const jitshop_options *options, size_t *count,
                                           jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_evaluator_settings settings;
    js_holdings held = {0};
    js_run_result result;
    bool ok = js_given(instance, "instance", &cause) && js_given(policy, "policy", &cause) &&
              js_given(count, "count", &cause) && js_options_read(&settings, options, &cause) &&
              js_schedule_instance(&instance->source, policy->set.policies, settings.engine,
                                   settings.seed, NULL, &held, &result, &cause);
    jitshop_holding *holdings =
        ok ? js_holdings_publish(instance->source.instance, &held, &cause) : NULL;
    if (holdings) {
        *count = held.count;
    }
    free(held.items);
    return js_publish_result(holdings, &cause, error);
}

static bool evaluate_on(const char *scenarios, js_evaluator_settings settings,
                        const js_evaluation *evaluation, js_error *error) {
    js_workload workload = {0};
    bool ok = js_workload_add_scenarios(&workload, scenarios, error) &&
              js_workload_override_limits(&workload, &JS_NO_LIMIT_OVERRIDES, error) &&
              js_evaluate_once(&workload, settings, evaluation, error);
    js_workload_destroy(&workload);
    return ok;
}

bool jitshop_evaluate(const jitshop_policy *const *policies, size_t count, const char *scenarios,
                      size_t replications, const jitshop_options *options, jitshop_score *scores,
                      jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_evaluator_settings settings;
    if (!js_given((const void *)policies, "list of policies", &cause) ||
        !js_given(scenarios, "choice of scenarios", &cause) ||
        !js_given(scores, "list of scores", &cause) ||
        !js_options_read(&settings, options, &cause)) {
        return js_publish_outcome(false, &cause, error);
    }
    if (replications == 0 || replications > JS_FIRST_TRAINING_REPLICATION) {
        js_error_set(&cause, JS_ERROR_INPUT, "replications must be from 1 to %d",
                     JS_FIRST_TRAINING_REPLICATION);
        return js_publish_outcome(false, &cause, error);
    }
    js_policy *borrowed = js_array(count, sizeof *borrowed);
    js_score *results = js_array(count, sizeof *results);
    bool ok = (borrowed && results) || js_out_of_memory(&cause);
    for (size_t i = 0; ok && i < count; i++) {
        ok = js_given(policies[i], "policy", &cause);
        borrowed[i] = ok ? policies[i]->set.policies[0] : (js_policy){0};
    }
    js_evaluation evaluation = {
        .policies = borrowed, .count = count, .replications = replications, .scores = results};
    ok = ok && (count == 0 || evaluate_on(scenarios, settings, &evaluation, &cause));
    for (size_t i = 0; ok && i < count; i++) {
        scores[i] = js_score_publish(&results[i], JS_ALL_OBJECTIVES);
    }
    free(borrowed);
    free(results);
    return js_publish_outcome(ok, &cause, error);
}

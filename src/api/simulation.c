#include "api/handles.h"
#include "base/memory.h"
#include "eval/replication.h"
#include "jitshop/model_check.h"
#include "problem/job_file/history_file.h"

#include <string.h>

jitshop_instance *jitshop_instance_read(const char *path, jitshop_error *error) {
    return jitshop_instance_read_with(path, NULL, error);
}

static jitshop_instance *read_instance(const char *path, const jitshop_reading *reading,
                                       bool is_history, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_read_options options = {0};
    bool ok = js_given(path, "path", &cause) && js_reading_read(&options, reading, &cause);
    js_instance *jobs =
        ok ? (is_history ? js_history_read : js_instance_read)(path, &options, &cause) : NULL;
    char *name = jobs ? strdup(path) : NULL;
    jitshop_instance *instance = name ? js_array(1, sizeof *instance) : NULL;
    if (instance) {
        instance->source = (js_source){.name = name, .instance = jobs};
    } else if (jobs) {
        js_out_of_memory(&cause);
        js_instance_destroy(jobs);
        free(name);
    }
    return js_publish_result(instance, &cause, error);
}

jitshop_instance *jitshop_instance_read_with(const char *path, const jitshop_reading *reading,
                                             jitshop_error *error) {
    return read_instance(path, reading, false, error);
}

jitshop_instance *jitshop_history_read(const char *path, const jitshop_reading *reading,
                                       jitshop_error *error) {
    return read_instance(path, reading, true, error);
}

void jitshop_instance_destroy(jitshop_instance *instance) {
    if (instance) {
        js_instance_destroy(instance->source.instance);
        free(instance->source.name);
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
    if (!js_given(instance, "instance", &cause) || !js_given(score, "score", &cause) ||
        !js_policy_options_read(&settings, policy, options, &cause)) {
        return js_publish_outcome(false, &cause, error);
    }
    const js_instance *jobs = instance->source.instance;
    js_placement *placed =
        schedule ? js_allocate(jobs->operation_count, sizeof *placed, &cause) : NULL;
    js_run_result result;
    bool ok =
        (!schedule || placed) && js_schedule_instance(&instance->source, policy->set.policies,
                                                      settings, placed, NULL, &result, &cause);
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
    bool ok = js_given(instance, "instance", &cause) && js_given(count, "count", &cause) &&
              js_policy_options_read(&settings, policy, options, &cause) &&
              js_schedule_instance(&instance->source, policy->set.policies, settings, NULL, &held,
                                   &result, &cause);
    jitshop_holding *holdings =
        ok ? js_holdings_publish(instance->source.instance, &held, &cause) : NULL;
    if (holdings) {
        *count = held.count;
    }
    free(held.items);
    return js_publish_result(holdings, &cause, error);
}

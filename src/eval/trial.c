#include "eval/trial.h"

#include "base/memory.h"
#include "sim/generate.h"

static uint64_t stream_id(const js_trial *trial) {
    return js_job_stream_id(&trial->source->scenario, trial->seed, trial->replication);
}

static js_instance *generate(const js_trial *trial, size_t jobs, js_error *error) {
    const js_scenario *scenario = &trial->source->scenario;
    jobs = js_min_size(jobs, js_scenario_limits(scenario).max_arrivals);
    return js_generate(scenario, stream_id(trial), jobs, error);
}

/* The longest wait spans more arrivals in a larger shop. */
static size_t first_job_count(const js_scenario *scenario) {
    size_t counted = scenario->limits.warmup_jobs + scenario->limits.measured_jobs;
    return counted + js_max_size(js_min_size(3 * counted, 60 * scenario->machines), 100);
}

bool js_trial_open(js_trial *trial, js_error *error) {
    if (trial->source->instance) {
        return true;
    }
    trial->generated = generate(trial, first_job_count(&trial->source->scenario), error);
    return trial->generated != NULL;
}

void js_trial_close(js_trial *trial) {
    js_instance_destroy(trial->generated);
    trial->generated = NULL;
}

bool js_trial_run(const js_trial *trial, js_simulator *simulator, const js_policy_code *code,
                  js_placement *schedule, js_run_result *result, js_error *error) {
    const js_instance *finite = trial->source->instance;
    js_run run = {finite ? finite : trial->generated, code->choosers[JS_JSR],
                  code->choosers[JS_MAR], finite ? trial->seed : stream_id(trial), schedule};
    js_instance *longer = NULL;
    size_t jobs = first_job_count(&trial->source->scenario);
    bool ok = js_simulate(simulator, &run, result, error);
    /* Starting again on a private, longer instance keeps allocation out of the event loop. */
    while (ok && result->status == JS_RUN_OUT_OF_JOBS) {
        jobs *= 3;
        js_instance_destroy(longer);
        run.instance = longer = generate(trial, jobs, error);
        ok = longer && js_simulate(simulator, &run, result, error);
    }
    js_instance_destroy(longer);
    return ok;
}

bool js_schedule_instance(const js_source *source, const js_policy *policy, js_engine engine,
                          uint64_t seed, js_placement *schedule, js_run_result *result,
                          js_error *error) {
    js_trial trial = {.source = source, .seed = seed};
    js_policy_code code;
    js_simulator *simulator = js_simulator_create(error);
    js_code_cache *cache = js_code_cache_create(engine, 1, js_source_flexibility(source), error);
    bool ok = simulator && cache &&
              js_code_cache_load(cache, policy, 1, js_source_operations(source), &code, error) &&
              js_trial_run(&trial, simulator, &code, schedule, result, error);
    js_code_cache_destroy(cache);
    js_simulator_destroy(simulator);
    return ok;
}

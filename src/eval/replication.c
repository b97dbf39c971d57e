#include "eval/replication.h"

#include "base/memory.h"
#include "problem/scenario/generate.h"

#include <pthread.h>
#include <stdatomic.h>

/* Each is three times as long as the one before, so this many pass any limit. */
enum { MOST_INSTANCES = 32 };

/* A policy that outlasts its jobs starts again on a longer instance, which keeps allocation out of
 * the event loop. Later policies start on that one; the shorter ones may still be in use. */
struct js_trial_jobs {
    js_instance *instances[MOST_INSTANCES];
    atomic_size_t count;
    pthread_mutex_t growing;
};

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
    if (trial->source->instance || trial->jobs) {
        return true;
    }
    js_instance *first = generate(trial, first_job_count(&trial->source->scenario), error);
    if (!first) {
        return false;
    }
    trial->jobs = malloc(sizeof *trial->jobs);
    if (!trial->jobs) {
        js_instance_destroy(first);
        return js_out_of_memory(error);
    }
    *trial->jobs = (struct js_trial_jobs){{first}, 1, PTHREAD_MUTEX_INITIALIZER};
    return true;
}

void js_trial_shrink(js_trial *trial) {
    while (trial->jobs && trial->jobs->count > 1) {
        js_instance_destroy(trial->jobs->instances[--trial->jobs->count]);
    }
}

void js_trial_close(js_trial *trial) {
    if (!trial->jobs) {
        return;
    }
    js_trial_shrink(trial);
    js_instance_destroy(trial->jobs->instances[0]);
    pthread_mutex_destroy(&trial->jobs->growing);
    free(trial->jobs);
    trial->jobs = NULL;
}

void js_trial_replace(js_trial *held, js_trial wanted) {
    if (held->source != wanted.source || held->seed != wanted.seed ||
        held->replication != wanted.replication) {
        js_trial_close(held);
        *held = wanted;
    }
}

const js_instance *js_trial_instance(const js_trial *trial) {
    return trial->jobs ? trial->jobs->instances[atomic_load(&trial->jobs->count) - 1]
                       : trial->source->instance;
}

/* Another thread may have done it meanwhile. */
static bool grow_beyond(const js_trial *trial, const js_instance *too_short, js_error *error) {
    struct js_trial_jobs *jobs = trial->jobs;
    bool ok = true;
    pthread_mutex_lock(&jobs->growing);
    if (js_trial_instance(trial) == too_short) {
        js_instance *longer = generate(trial, 3 * too_short->job_count, error);
        ok = longer != NULL;
        jobs->instances[atomic_load(&jobs->count)] = longer;
        atomic_fetch_add(&jobs->count, ok);
    }
    pthread_mutex_unlock(&jobs->growing);
    return ok;
}

static uint64_t run_seed(const js_trial *trial) {
    if (trial->jobs) {
        return stream_id(trial);
    }
    bool first = trial->replication == 0 || !js_source_varies(trial->source);
    return first ? trial->seed : js_hash(trial->seed, trial->replication);
}

bool js_trial_run(const js_trial *trial, js_simulator *simulator, const js_policy_code *code,
                  js_placement *schedule, js_run_result *result, js_error *error) {
    js_run run = {js_trial_instance(trial), code->choosers[JS_JSR], code->choosers[JS_MAR],
                  run_seed(trial), schedule};
    bool ok = js_simulate(simulator, &run, result, error);
    while (ok && trial->jobs && result->status == JS_RUN_OUT_OF_JOBS) {
        ok = grow_beyond(trial, run.instance, error);
        run.instance = js_trial_instance(trial);
        ok = ok && js_simulate(simulator, &run, result, error);
    }
    return ok;
}

bool js_schedule_instance(const js_source *source, const js_policy *policy, js_engine engine,
                          uint64_t seed, js_placement *schedule, js_run_result *result,
                          js_error *error) {
    js_trial trial = {.source = source, .seed = seed};
    js_policy_code code;
    js_simulator *simulator = js_simulator_create(error);
    size_t flexibility = source->instance->features ? SIZE_MAX : js_source_flexibility(source);
    js_code_cache *cache = js_code_cache_create(engine, 1, flexibility, error);
    bool ok = simulator && cache &&
              js_code_cache_load(cache, policy, 1, js_source_operations(source), &code, error) &&
              js_trial_run(&trial, simulator, &code, schedule, result, error);
    js_code_cache_destroy(cache);
    js_simulator_destroy(simulator);
    return ok;
}

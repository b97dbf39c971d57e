#include "eval/replication.h"

#include "base/memory.h"
#include "eval/stoppable_run.h"
#include "problem/scenario/generate.h"
#include "robust/replanning.h"
#include "rollout/run.h"

#include <pthread.h>
#include <stdatomic.h>

/* Each is three times as long as the one before, so this many pass any limit. */
enum { MOST_INSTANCES = 32 };

/* A policy that outlasts its jobs starts again on a longer instance, which keeps allocation out of
 * the event loop. Later policies start on that one; the shorter ones may still be in use. */
struct js_replication_jobs {
    js_instance *instances[MOST_INSTANCES];
    atomic_size_t count;
    pthread_mutex_t growing;
};

static uint64_t stream_id(const js_replication *replication) {
    return js_job_stream_id(&replication->source->scenario, replication->seed, replication->number);
}

static js_instance *generate(const js_replication *replication, size_t jobs, js_error *error) {
    const js_scenario *scenario = &replication->source->scenario;
    jobs = js_min_size(jobs, js_scenario_limits(scenario).max_arrivals);
    return js_generate(scenario, stream_id(replication), jobs, error);
}

/* The longest wait spans more arrivals in a larger shop, unless its machines share their work. */
static size_t first_job_count(const js_source *source) {
    const js_scenario *scenario = &source->scenario;
    size_t queues = scenario->machines / js_max_size(js_source_flexibility(source) / 4, 1);
    size_t counted = scenario->limits.warmup_jobs + scenario->limits.measured_jobs;
    return scenario->finite ? counted
                            : counted + js_max_size(js_min_size(3 * counted, 60 * queues), 100);
}

static bool generate_first(js_replication *replication, js_error *error) {
    js_instance *first = generate(replication, first_job_count(replication->source), error);
    if (!first) {
        return false;
    }
    replication->jobs = malloc(sizeof *replication->jobs);
    if (!replication->jobs) {
        js_instance_destroy(first);
        return js_out_of_memory(error);
    }
    *replication->jobs = (struct js_replication_jobs){{first}, 1, PTHREAD_MUTEX_INITIALIZER};
    return true;
}

static uint64_t run_seed(const js_replication *replication) {
    if (replication->jobs) {
        return stream_id(replication);
    }
    bool first = replication->number == 0 || !js_source_varies(replication->source);
    return first ? replication->seed : js_hash(replication->seed, replication->number);
}

bool js_replication_open(js_replication *replication, js_error *error) {
    return (replication->source->instance || replication->jobs ||
            generate_first(replication, error)) &&
           js_draws_create(&replication->draws, js_replication_instance(replication),
                           run_seed(replication), error);
}

void js_replication_shrink(js_replication *replication) {
    while (replication->jobs && replication->jobs->count > 1) {
        js_instance_destroy(replication->jobs->instances[--replication->jobs->count]);
    }
}

void js_replication_close(js_replication *replication) {
    js_draws_destroy(&replication->draws);
    if (!replication->jobs) {
        return;
    }
    js_replication_shrink(replication);
    js_instance_destroy(replication->jobs->instances[0]);
    pthread_mutex_destroy(&replication->jobs->growing);
    free(replication->jobs);
    replication->jobs = NULL;
}

void js_replication_replace(js_replication *held, js_replication wanted) {
    if (held->source != wanted.source || held->seed != wanted.seed ||
        held->number != wanted.number) {
        js_replication_close(held);
        *held = wanted;
    }
}

const js_instance *js_replication_instance(const js_replication *replication) {
    return replication->jobs
               ? replication->jobs->instances[atomic_load(&replication->jobs->count) - 1]
               : replication->source->instance;
}

/* Another thread may have done it meanwhile. */
static bool grow_beyond(const js_replication *replication, const js_instance *too_short,
                        js_error *error) {
    struct js_replication_jobs *jobs = replication->jobs;
    bool ok = true;
    pthread_mutex_lock(&jobs->growing);
    if (js_replication_instance(replication) == too_short) {
        js_instance *longer = generate(replication, 3 * too_short->job_count, error);
        ok = longer != NULL;
        jobs->instances[atomic_load(&jobs->count)] = longer;
        atomic_fetch_add(&jobs->count, ok);
    }
    pthread_mutex_unlock(&jobs->growing);
    return ok;
}

js_run js_replication_run_of(const js_replication *replication, const js_policy_code *code) {
    return (js_run){
        .future = {js_replication_instance(replication), run_seed(replication), replication->draws},
        .jsr = code->choosers[JS_JSR],
        .mar = code->choosers[JS_MAR],
        .routing = code->routing,
        .passes_over = code->passes_over,
        .holdings = replication->holdings};
}

/* At most one of the two is there. */
typedef struct {
    js_rollouts *rollouts;
    const js_replanning *replanning;
} look_ahead;

static bool simulate(js_simulation *simulation, const js_run *run, look_ahead ahead,
                     const js_stop *stop, js_run_result *result, js_error *error) {
    if (ahead.replanning) {
        return js_simulate_with_plans(simulation, run, ahead.replanning, stop, result, error);
    }
    return ahead.rollouts
               ? js_simulate_with_rollouts(simulation, run, ahead.rollouts, stop, result, error)
               : js_simulate_unless_stopped(simulation, run, stop, result, error);
}

static bool run_to_end(const js_replication *replication, js_simulation *simulation, js_run run,
                       look_ahead ahead, const js_stop *stop, js_run_result *result,
                       js_error *error) {
    bool ok = simulate(simulation, &run, ahead, stop, result, error);
    while (ok && replication->jobs && result->status == JS_RUN_OUT_OF_JOBS) {
        ok = grow_beyond(replication, run.future.instance, error);
        run.future.instance = js_replication_instance(replication);
        ok = ok && simulate(simulation, &run, ahead, stop, result, error);
    }
    return ok;
}

bool js_replication_run(const js_replication *replication, js_simulation *simulation,
                        const js_policy_code *code, js_placement *schedule, const js_stop *stop,
                        js_run_result *result, js_error *error) {
    js_run run = js_replication_run_of(replication, code);
    run.schedule = schedule;
    return run_to_end(replication, simulation, run, (look_ahead){0}, stop, result, error);
}

bool js_replication_run_with(const js_replication *replication, js_simulation *simulation,
                             const js_policy_code *code, js_placement *schedule,
                             const js_evaluator_settings *settings, js_run_result *result,
                             js_error *error) {
    const js_source *source = replication->source;
    const js_shop *shop = source->instance ? source->instance->shop : NULL;
    js_rollout_settings own = settings->rollouts;
    own.arrivals = source->instance ? own.arrivals : &source->scenario;
    js_replanning replanning = {&own, shop, settings->threads};
    look_ahead ahead = {own.futures > 0 ? js_rollouts_create(&own, shop, settings->threads, error)
                                        : NULL,
                        own.replanning.length > 0 ? &replanning : NULL};
    js_run run = js_replication_run_of(replication, code);
    run.schedule = schedule;
    bool ok = (own.futures == 0 || ahead.rollouts) &&
              run_to_end(replication, simulation, run, ahead, &settings->stop, result, error);
    js_rollouts_destroy(ahead.rollouts);
    return ok;
}

bool js_schedule_instance(const js_source *source, const js_policy *policy,
                          js_evaluator_settings settings, js_placement *schedule,
                          js_holdings *holdings, js_run_result *result, js_error *error) {
    js_replication replication = {.source = source, .seed = settings.seed, .holdings = holdings};
    js_policy_code code;
    js_simulation *simulation = js_simulation_create(error);
    bool rolls_out = js_simulates_ahead(&settings.rollouts);
    size_t flexibility =
        source->instance->features || rolls_out ? SIZE_MAX : js_source_flexibility(source);
    js_code_cache *cache = js_code_cache_create(settings.engine, 1, flexibility, error);
    bool ok =
        simulation && cache &&
        js_code_cache_load(cache, policy, 1, rolls_out ? INFINITY : js_source_operations(source),
                           &code, error) &&
        js_replication_run_with(&replication, simulation, &code, schedule, &settings, result,
                                error);
    js_code_cache_destroy(cache);
    js_simulation_destroy(simulation);
    return ok;
}

/* Looking ahead: a copy of a running shop and a short run of it, beside a whole run. */
#include "base/usage.h"
#include "bench/bench.h"
#include "bench/code_variants.h"
#include "bench/stopwatch.h"
#include "eval/replication.h"
#include "jit/jit.h"
#include "problem/scenario/generate.h"
#include "problem/workload/scenario_list.h"
#include "sim/simulation.h"

#include <stdio.h>

enum { OPERATIONS = 300, POLICIES = 10, HISTORY_FACTOR = 10 };

typedef enum { WHOLE_RUN, SAME_FUTURE, DRAWN_FUTURE, WITH_DRAWING, WAY_COUNT } way;

static const char *const way_names[WAY_COUNT] = {"in a whole run", "copy", "copy in a drawn future",
                                                 "the same, drawing included"};

typedef struct {
    const js_scenario *scenario;
    js_simulation *original;
    js_simulation *copy;
    js_drawn_future *future;
    double *factors; /* of actual times; drawn once for all futures, as rollouts do */
    double seconds[WAY_COUNT];
    double operations[WAY_COUNT];
    double bytes; /* of the snapshots and their simulations */
    size_t samples;
} trial;

static void add_time(trial *t, way w, double seconds, size_t operations) {
    t->seconds[w] += seconds;
    t->operations[w] += (double)operations;
}

static bool time_copy(trial *t, double until, js_error *error) {
    js_stopwatch watch = js_stopwatch_start();
    bool ok =
        js_simulation_copy(t->copy, t->original, error) && js_simulation_run(t->copy, until, error);
    add_time(t, SAME_FUTURE, js_stopwatch_seconds(watch),
             js_simulation_result(t->copy).operations -
                 js_simulation_result(t->original).operations);
    return ok;
}

/* It runs until the last of its arrivals. */
static bool time_drawn_copy(trial *t, size_t jobs, js_error *error) {
    const js_shop_state *state = js_simulation_state(t->original);
    uint64_t seed = ++t->samples;
    js_stopwatch watch = js_stopwatch_start();
    js_snapshot *snapshot = js_snapshot_take(state, error);
    js_instance *arrivals =
        snapshot ? js_generate_after(t->scenario, seed, state->now, jobs, error) : NULL;
    js_future_parts parts = {{arrivals, 0, (uint32_t)jobs}, false, t->factors, seed};
    bool ok = arrivals && js_future_redraw(t->future, snapshot, &parts, error);
    double drawing = js_stopwatch_seconds(watch);
    watch = js_stopwatch_start();
    js_simulation *s = t->copy;
    ok = ok && js_simulation_resume(s, t->future, NULL, error) &&
         js_simulation_run(s, arrivals->jobs[jobs - 1].release, error);
    double running = js_stopwatch_seconds(watch);
    size_t operations = js_simulation_result(s).operations;
    add_time(t, DRAWN_FUTURE, running, operations);
    watch = js_stopwatch_start();
    js_instance_destroy(arrivals);
    js_snapshot_destroy(snapshot);
    add_time(t, WITH_DRAWING, drawing + running + js_stopwatch_seconds(watch), operations);
    return ok;
}

/* All that is allocated for a snapshot, a future with no arrivals, and a simulation of them. */
static bool measure_memory(trial *t, js_error *error) {
    double before = js_allocated_bytes();
    js_snapshot *snapshot = js_snapshot_take(js_simulation_state(t->original), error);
    js_drawn_future *future = snapshot ? js_future_draw(snapshot, NULL, 1, error) : NULL;
    js_simulation *s = future ? js_simulation_create(error) : NULL;
    bool ok = s && js_simulation_resume(s, future, NULL, error);
    t->bytes += js_allocated_bytes() - before;
    t->samples++;
    js_simulation_destroy(s);
    js_future_destroy(future);
    js_snapshot_destroy(snapshot);
    return ok;
}

static size_t jobs_for_operations(const js_instance *instance) {
    return OPERATIONS * instance->job_count / instance->operation_count;
}

static bool stop_at_decision(trial *t, size_t job, js_error *error) {
    double release = js_simulation_state(t->original)->instance->jobs[job].release;
    return js_simulation_run(t->original, release, error) &&
           js_simulation_advance(t->original, error);
}

/* Each copy is taken at another decision and runs once, so the processor cannot learn its course.
 */
static bool time_policy(trial *t, const js_run *run, js_error *error) {
    const js_instance *instance = run->future.instance;
    size_t stride = jobs_for_operations(instance);
    size_t last = instance->limits.warmup_jobs + instance->limits.measured_jobs - stride;
    js_run_result whole = {0};
    js_stopwatch watch = js_stopwatch_start();
    bool ok = js_simulate(t->original, run, &whole, error);
    if (!ok || whole.status != JS_RUN_COMPLETE) {
        return ok;
    }
    add_time(t, WHOLE_RUN, js_stopwatch_seconds(watch), whole.operations);
    ok = js_simulation_begin(t->original, run, error);
    for (size_t job = instance->limits.warmup_jobs; ok && job < last; job += stride) {
        ok = stop_at_decision(t, job, error) &&
             time_copy(t, instance->jobs[job + stride].release, error) &&
             time_drawn_copy(t, stride, error);
    }
    return ok;
}

static void add_times(const js_bench *bench, const trial *t, const char *shop) {
    static const char table[] = "300 operations from a decision on, with the JIT";
    if (t->samples == 0) {
        js_figures_note(bench->figures, "'copies' leaves out '%s': the policies are unstable there",
                        shop);
    }
    double whole = t->seconds[WHOLE_RUN] / t->operations[WHOLE_RUN];
    for (way w = 0; t->samples > 0 && w < WAY_COUNT; w++) {
        char row[64];
        double each = t->seconds[w] / t->operations[w];
        snprintf(row, sizeof row, "%s: %s", shop, way_names[w]);
        js_figures_add(bench->figures, table, row, "us", 1e6 * (double)OPERATIONS * each);
        js_figures_add(bench->figures, table, row, "this/whole", each / whole);
    }
}

static bool compare_memory(const js_bench *bench, trial *t, js_run run, js_error *error) {
    static const char table[] = "memory for a copy in a drawn future";
    js_scenario longer = *t->scenario;
    size_t jobs = longer.limits.warmup_jobs + longer.limits.measured_jobs;
    longer.limits.measured_jobs = 2 * (size_t)HISTORY_FACTOR * jobs;
    js_instance *instance = js_generate(&longer, bench->seed, (HISTORY_FACTOR + 1) * jobs, error);
    run.future = (js_future){.instance = instance, .seed = bench->seed};
    bool ok = instance && js_simulation_begin(t->original, &run, error);
    for (size_t past = jobs; ok && past <= HISTORY_FACTOR * jobs; past *= HISTORY_FACTOR) {
        t->bytes = 0;
        t->samples = 0;
        for (size_t job = past - jobs / 2; ok && job < past + jobs / 2; job += 47) {
            ok = stop_at_decision(t, job, error) && measure_memory(t, error);
        }
        if (ok && js_simulation_result(t->original).status == JS_RUN_UNSTABLE) {
            js_figures_note(bench->figures,
                            "'copies' leaves out the memory after %zu jobs: the first policy is "
                            "unstable by then",
                            past);
            break;
        }
        char row[64];
        snprintf(row, sizeof row, "machining, after %zu jobs", past);
        js_figures_add(bench->figures, table, row, "kB", t->bytes / (double)t->samples / 1000);
    }
    js_instance_destroy(instance);
    return ok;
}

static bool compare_in_shop(const js_bench *bench, const js_replication *replication,
                            js_policy_code *codes, size_t count, js_error *error) {
    static const char *const names[JS_ROUTING_COUNT] = {"machining", "pulling"};
    const trial fresh = {.scenario = &replication->source->scenario,
                         .original = js_simulation_create(error),
                         .copy = js_simulation_create(error),
                         .future = js_future_create(error),
                         .factors = js_future_factors(replication->source->scenario.shop, error)};
    bool ok = fresh.original && fresh.copy && fresh.future && fresh.factors;
    for (size_t i = 0; ok && i < bench->repeats * JS_ROUTING_COUNT; i++) {
        trial t = fresh;
        for (size_t k = 0; ok && k < count; k++) {
            js_policy_code code = js_code_with_routing(codes[k], &bench->front->policies[k],
                                                       (js_routing)(i % JS_ROUTING_COUNT));
            js_run run = js_replication_run_of(replication, &code);
            ok = time_policy(&t, &run, error);
        }
        add_times(bench, &t, names[i % JS_ROUTING_COUNT]);
    }
    trial t = fresh;
    ok = ok && compare_memory(bench, &t, js_replication_run_of(replication, codes), error);
    js_simulation_destroy(fresh.original);
    js_simulation_destroy(fresh.copy);
    js_future_destroy(fresh.future);
    free(fresh.factors);
    return ok;
}

bool js_bench_copies(const js_bench *bench, js_error *error) {
    js_policy_code codes[POLICIES];
    size_t count = js_min_size(bench->front->count, POLICIES);
    js_workload workload = {0};
    js_code_cache *cache = js_code_cache_create(JS_ENGINE_JIT, 1, SIZE_MAX, error);
    bool ok = cache &&
              js_code_cache_load(cache, bench->front->policies, count, INFINITY, codes, error) &&
              js_workload_add_scenario_text(&workload, "a built-in scenario", js_machining_scenario,
                                            error);
    js_replication replication = {.source = workload.sources, .seed = bench->seed};
    ok = ok && js_replication_open(&replication, error) &&
         compare_in_shop(bench, &replication, codes, count, error);
    js_replication_close(&replication);
    js_workload_destroy(&workload);
    js_code_cache_destroy(cache);
    return ok;
}

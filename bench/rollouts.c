/* Rollouts: the cost of their operations beside a plain run's, and the futures that fit into a
 * timed decision. */
#include "rollout/rollouts.h"

#include "base/usage.h"
#include "bench/bench.h"
#include "bench/code_variants.h"
#include "bench/stopwatch.h"
#include "eval/replication.h"
#include "jit/jit.h"
#include "problem/workload/scenario_list.h"
#include "sim/simulation.h"

#include <stdio.h>

enum { POLICIES = 5, FUTURES = 32, STRETCHES = 6, DECISIONS = 25, MOST_TIMED = 4, ENGINES = 2 };

#define DECISION_SECONDS 0.05

typedef struct {
    double seconds;
    double operations;
} effort;

typedef struct {
    const js_bench *bench;
    js_replication replication;
    js_simulation *simulation;
    js_rollout_settings settings;
    effort plain[ENGINES]; /* the JIT's first */
    effort rolled_out[ENGINES];
    double decisions;
    double futures[2]; /* of the timed decisions, on one thread and on all */
    double timed;
} trial;

static void add_effort(effort *e, js_stopwatch watch, size_t operations) {
    e->seconds += js_stopwatch_seconds(watch);
    e->operations += (double)operations;
}

static double nanoseconds_each(effort e) {
    return 1e9 * e.seconds / e.operations;
}

/* Only a close decision uses all its time, so the others are left out. */
static bool time_limited(trial *t, js_error *error) {
    js_rollout_settings settings = t->settings;
    settings.futures = JS_MOST_FUTURES;
    settings.seconds = DECISION_SECONDS;
    js_verdict verdicts[2] = {0};
    bool ok = true;
    bool is_close = true;
    for (size_t i = 0; ok && is_close && i < 2; i++) {
        js_rollouts *r = js_rollouts_create(&settings, NULL, i == 0 ? 1 : t->bench->threads, error);
        double started = js_seconds();
        ok = r &&
             js_rollouts_decide(r, js_simulation_state(t->simulation), NULL, &verdicts[i], error);
        is_close = js_seconds() - started > 0.9 * DECISION_SECONDS;
        js_rollouts_destroy(r);
    }
    for (size_t i = 0; ok && is_close && i < 2; i++) {
        t->futures[i] += (double)verdicts[i].futures;
    }
    t->timed += is_close;
    return ok;
}

/* The rule keeps the say, so that both engines, and the plain run, meet the same states. */
static bool time_decisions(trial *t, js_rollouts *r, size_t engine, js_error *error) {
    js_simulation *s = t->simulation;
    bool ok = true;
    for (size_t i = 0; ok && i < DECISIONS; i++) {
        ok = js_simulation_advance(s, error);
        if (!ok || !js_simulation_decision(s)) {
            break;
        }
        js_verdict verdict = {0};
        js_stopwatch watch = js_stopwatch_start();
        ok = js_rollouts_decide(r, js_simulation_state(s), NULL, &verdict, error);
        add_effort(&t->rolled_out[engine], watch, verdict.operations);
        t->decisions += engine == 0;
        if (ok && engine == 0 && verdict.futures == FUTURES && t->timed < (double)MOST_TIMED) {
            ok = time_limited(t, error);
        }
    }
    return ok;
}

static bool time_policy(trial *t, js_policy_code code, size_t engine, js_error *error) {
    js_run run = js_replication_run_of(&t->replication, &code);
    const js_instance *instance = run.future.instance;
    js_run_result whole = {0};
    js_stopwatch watch = js_stopwatch_start();
    bool ok = js_simulate(t->simulation, &run, &whole, error);
    if (!ok || whole.status != JS_RUN_COMPLETE) {
        return ok;
    }
    add_effort(&t->plain[engine], watch, whole.operations);
    js_rollouts *r = js_rollouts_create(&t->settings, NULL, 1, error);
    ok = r && js_simulation_begin(t->simulation, &run, error);
    for (size_t i = 0; ok && i < STRETCHES; i++) {
        size_t job = instance->limits.warmup_jobs + i * instance->limits.measured_jobs / STRETCHES;
        ok = js_simulation_run(t->simulation, instance->jobs[job].release, error) &&
             time_decisions(t, r, engine, error);
    }
    js_rollouts_destroy(r);
    return ok;
}

static void add_figures(const trial *t, const char *shop) {
    static const char costs[] = "rollouts on 32 futures, with all their drawing and copying";
    static const char timed[] = "rollouts for a close decision, in 50 ms";
    js_figures *figures = t->bench->figures;
    if (t->decisions > 0) {
        double each = nanoseconds_each(t->rolled_out[0]);
        js_figures_add(figures, costs, shop, "ms a decision",
                       1e3 * t->rolled_out[0].seconds / t->decisions);
        js_figures_add(figures, costs, shop, "ns an operation", each);
        js_figures_add(figures, costs, shop, "this/simulated",
                       each / nanoseconds_each(t->plain[0]));
        js_figures_add(figures, costs, shop, "interpreter/jit",
                       nanoseconds_each(t->rolled_out[1]) / each);
    } else {
        js_figures_note(figures, "'rollouts' leaves out '%s': the policies are unstable there",
                        shop);
    }
    if (t->futures[0] > 0) {
        char row[64];
        snprintf(row, sizeof row, "%s, %zu threads", shop, t->bench->threads);
        js_figures_add(figures, timed, row, "futures", t->futures[1] / t->timed);
        js_figures_add(figures, timed, row, "this/one thread", t->futures[1] / t->futures[0]);
    }
}

static bool measure_shop(const js_bench *bench, const js_source *source, js_routing routing,
                         const char *name, js_policy_code codes[ENGINES][POLICIES],
                         js_error *error) {
    trial fresh = {bench,
                   {.source = source, .seed = bench->seed},
                   js_simulation_create(error),
                   .settings = {FUTURES, .objective = js_objective_find("wt_mean"),
                                .arrivals = &source->scenario}};
    size_t count = js_min_size(bench->front->count, POLICIES);
    bool ok = fresh.simulation && js_replication_open(&fresh.replication, error);
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        trial t = fresh;
        for (size_t i = 0; ok && i < count * ENGINES; i++) {
            js_policy_code code = js_code_with_routing(
                codes[i % ENGINES][i / ENGINES], &bench->front->policies[i / ENGINES], routing);
            ok = time_policy(&t, code, i % ENGINES, error);
        }
        add_figures(&t, name);
    }
    js_replication_close(&fresh.replication);
    js_simulation_destroy(fresh.simulation);
    return ok;
}

bool js_bench_rollouts(const js_bench *bench, js_error *error) {
    const js_engine engines[ENGINES] = {JS_ENGINE_JIT, JS_ENGINE_INTERP};
    js_code_cache *caches[ENGINES] = {0};
    js_policy_code codes[ENGINES][POLICIES];
    js_workload shops = {0};
    bool ok =
        js_workload_add_scenarios(&shops, "dfjss-85", error) &&
        js_workload_add_scenario_text(&shops, "a built-in scenario", js_machining_scenario, error);
    for (size_t i = 0; ok && i < ENGINES; i++) {
        caches[i] = js_code_cache_create(engines[i], 1, SIZE_MAX, error);
        ok = caches[i] && js_code_cache_load(caches[i], bench->front->policies,
                                             js_min_size(bench->front->count, POLICIES), INFINITY,
                                             codes[i], error);
    }
    ok = ok && measure_shop(bench, &shops.sources[0], JS_PUSH, "dfjss-85", codes, error) &&
         measure_shop(bench, &shops.sources[1], JS_PUSH, "machining", codes, error) &&
         measure_shop(bench, &shops.sources[1], JS_PULL, "pulling", codes, error);
    for (size_t i = 0; i < ENGINES; i++) {
        js_code_cache_destroy(caches[i]);
    }
    js_workload_destroy(&shops);
    return ok;
}

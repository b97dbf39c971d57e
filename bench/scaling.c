/* 2PT+WINQ+NPT without routing, which other simulators can run too. Every run has new jobs. */
#include "base/memory.h"
#include "base/usage.h"
#include "bench/bench.h"
#include "bench/code_variants.h"
#include "bench/stopwatch.h"
#include "eval/replication.h"
#include "rule/named.h"
#include "rule/parse.h"

static const char table[] = "2PT+WINQ+NPT on 10-m-U-4-90-1, one thread";

/* A job keeps its 1 to 10 operations unless the name says otherwise. */
static const struct {
    const char *name;
    size_t machines;
    size_t most_operations;
    size_t job_factor;
    size_t runs;
} shops[] = {
    {"as it is", 10, 10, 1, 100},
    {"10 x jobs", 10, 10, 10, 10},
    {"10 x machines", 100, 10, 1, 100},
    {"10 x machines and operations a job", 100, 100, 1, 10},
};

typedef struct {
    double generating;
    double simulating;
    double operations;
} timing;

static js_source source_for(size_t shop) {
    js_source source = {.scenario = js_default_scenario()};
    source.scenario.machines = shops[shop].machines;
    source.scenario.operations.max = shops[shop].most_operations;
    source.scenario.limits.warmup_jobs *= shops[shop].job_factor;
    source.scenario.limits.measured_jobs *= shops[shop].job_factor;
    return source;
}

static bool time_shop(const js_bench *bench, size_t shop, const js_policy_code *code, timing *total,
                      js_error *error) {
    js_source source = source_for(shop);
    js_simulation *simulation = js_simulation_create(error);
    bool ok = simulation != NULL;
    for (size_t run = 0; ok && run < shops[shop].runs; run++) {
        js_replication replication = {&source, bench->seed, run, .jobs = NULL};
        js_run_result result = {0};
        js_stopwatch watch = js_stopwatch_start();
        ok = js_replication_open(&replication, error);
        total->generating += js_stopwatch_seconds(watch);
        watch = js_stopwatch_start();
        ok = ok && js_replication_run(&replication, simulation, code, NULL, NULL, &result, error);
        total->simulating += js_stopwatch_seconds(watch);
        total->operations += (double)result.operations;
        js_replication_close(&replication);
    }
    js_simulation_destroy(simulation);
    return ok;
}

/* What is allocated for an instance and one run on it. */
static bool weigh_shop(const js_bench *bench, size_t shop, const js_policy_code *code,
                       js_error *error) {
    js_source source = source_for(shop);
    js_replication replication = {&source, bench->seed, 0, .jobs = NULL};
    js_run_result result;
    double before = js_allocated_bytes();
    js_simulation *simulation = js_simulation_create(error);
    bool ok = simulation && js_replication_open(&replication, error) &&
              js_replication_run(&replication, simulation, code, NULL, NULL, &result, error);
    if (ok) {
        js_figures_add(bench->figures, table, shops[shop].name, "bytes an operation",
                       (js_allocated_bytes() - before) /
                           (double)js_replication_instance(&replication)->operation_count);
    }
    js_replication_close(&replication);
    js_simulation_destroy(simulation);
    return ok;
}

static bool run_repeat(const js_bench *bench, const js_policy_code *code, js_error *error) {
    double plain = 0;
    for (size_t shop = 0; shop < JS_COUNT(shops); shop++) {
        timing time = {0};
        if (!time_shop(bench, shop, code, &time, error)) {
            return false;
        }
        double each = 1e9 * time.simulating / time.operations;
        plain = shop == 0 ? each : plain;
        js_figures_add(bench->figures, table, shops[shop].name, "ns an operation", each);
        js_figures_add(bench->figures, table, shops[shop].name, "this/first", each / plain);
        js_figures_add(bench->figures, table, shops[shop].name, "ns with generating",
                       1e9 * (time.generating + time.simulating) / time.operations);
    }
    return true;
}

bool js_bench_scaling(const js_bench *bench, js_error *error) {
    const js_named_rule *rule = js_named_rule_find(JS_JSR, "2PT+WINQ+NPT", error);
    js_policy policy = {0};
    js_variants variants = {0};
    bool ok = rule && js_rule_parse(&policy.rules[JS_JSR], JS_JSR, rule->formula, error) &&
              js_rule_parse(&policy.rules[JS_MAR], JS_MAR, "0", error) &&
              js_variants_create(&variants, &policy, 1, 1, NULL, error);
    js_policy_code code =
        ok ? js_variants_policy(&variants, JS_VARIANT_OPTIMISED, 0) : (js_policy_code){0};
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = run_repeat(bench, &code, error);
    }
    for (size_t shop = 0; ok && shop < JS_COUNT(shops); shop++) {
        ok = weigh_shop(bench, shop, &code, error);
    }
    js_variants_destroy(&variants);
    js_policy_destroy(&policy);
    return ok;
}

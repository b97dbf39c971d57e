#include "base/memory.h"
#include "bench/bench.h"
#include "bench/instance_set.h"

static const char *const variant_names[JS_VARIANT_COUNT] = {
    "interpreter", "jit, quick", "jit, optimised", "jit, vector", "ahead of time"};

enum { RECORD_ONE_IN = 151, FEW_RECORDED = 512, RULE_BYTES = 10000000, RECORDED_BYTES = 200000000 };

typedef struct {
    const js_bench *bench;
    js_variants variants;
    js_bench_instances instances;
    js_recording *recordings; /* one for each rule */
} measurement;

static bool record_all(measurement *c, js_error *error) {
    c->recordings = js_array(c->variants.rule_count, sizeof *c->recordings);
    bool ok = c->recordings || js_out_of_memory(error);
    size_t operations = (size_t)js_workload_operations(c->bench->workload);
    const js_recording empty = {
        .stride = js_min_size(operations / FEW_RECORDED | 1, RECORD_ONE_IN),
        .most = SIZE_MAX,
        .most_bytes = js_min_size(RECORDED_BYTES / c->variants.rule_count, RULE_BYTES)};
    for (size_t policy = 0; ok && policy < c->bench->front->count; policy++) {
        js_recording *pair = c->recordings + policy * JS_RULE_KIND_COUNT;
        pair[JS_JSR] = pair[JS_MAR] = empty;
        js_policy_code code = js_variants_policy(&c->variants, JS_VARIANT_QUICK, policy);
        ok = js_bench_instances_record(&c->instances, &code, pair, error);
    }
    return ok;
}

static void add_times(const measurement *c, const char *table, const char *measure,
                      const double *seconds, double count) {
    js_figures *figures = c->bench->figures;
    for (size_t variant = 0; variant < c->variants.variant_count && count > 0; variant++) {
        js_figures_add(figures, table, variant_names[variant], measure,
                       1e9 * seconds[variant] / count);
        js_figures_add(figures, table, variant_names[variant], "interpreter/this",
                       seconds[JS_VARIANT_INTERP] / seconds[variant]);
        if (c->bench->compiler) {
            js_figures_add(figures, table, variant_names[variant], "this/ahead",
                           seconds[variant] / seconds[JS_VARIANT_AHEAD]);
        }
    }
}

static void add_compile_time(const measurement *c, js_variant variant) {
    js_figures_add(c->bench->figures, "compiling", variant_names[variant], "us a rule",
                   1e6 * c->variants.compile_seconds[variant] / (double)c->variants.rule_count);
}

static bool run_repeat(measurement *c, js_error *error) {
    js_replay_times replay = {0};
    js_simulation_times simulation;
    bool ok = js_variants_recompile(&c->variants, error);
    for (size_t rule = 0; ok && rule < c->variants.rule_count; rule++) {
        ok = js_replay(&c->recordings[rule], &c->variants, rule, &replay, error);
    }
    if (!ok || !js_bench_instances_time(&c->instances, &c->variants, &simulation, error)) {
        return false;
    }
    for (js_variant variant = 0; variant < JS_VARIANT_AHEAD; variant++) {
        add_compile_time(c, variant);
    }
    if (replay.calls == 0) {
        js_figures_note(c->bench->figures,
                        "'the decision alone' is left out: no rule had a choice to make");
    }
    add_times(c, "the decision alone", "ns a decision", replay.seconds, replay.calls);
    add_times(c, "simulation, without compiling", "ns an operation", simulation.seconds,
              simulation.operations);
    return true;
}

bool js_bench_code(const js_bench *bench, js_error *error) {
    measurement c = {.bench = bench};
    bool ok =
        js_variants_create(&c.variants, bench->front->policies, bench->front->count,
                           js_workload_code_flexibility(bench->workload), bench->compiler, error) &&
        js_bench_instances_open(&c.instances, bench->workload, bench->seed, error) &&
        record_all(&c, error);
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = run_repeat(&c, error);
    }
    if (ok && bench->compiler) {
        add_compile_time(&c, JS_VARIANT_AHEAD);
    }
    for (size_t rule = 0; c.recordings && rule < c.variants.rule_count; rule++) {
        js_recording_destroy(&c.recordings[rule]);
    }
    free(c.recordings);
    js_bench_instances_close(&c.instances);
    js_variants_destroy(&c.variants);
    return ok;
}

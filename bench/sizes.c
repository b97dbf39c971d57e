/* Random sequencing rules: full trees of several depths, in shops without routing. */
#include "base/memory.h"
#include "bench/bench.h"
#include "bench/instance_set.h"
#include "evo/tree.h"
#include "problem/workload/scenario_list.h"
#include "train/config.h"

#include <math.h>
#include <stdio.h>

enum { RULES = 24, DECISIONS = 128, RUNS_AN_EVALUATION = 8 };

static const size_t depths[] = {3, 5, 7};
static const uint32_t queue_lengths[] = {2, 4, 8, 32};

/* From short queues to long ones. The last is overloaded, to have queues of any length. */
static const char *const shops[] = {"10-m-U-4-60-1", "10-m-U-4-90-1", "10-m-U-4-110-1"};

typedef struct {
    const js_bench *bench;
    size_t nodes;
    js_policy policies[RULES];
    js_variants variants;
    js_workload workloads[JS_COUNT(shops)];
    js_bench_instances instance_sets[JS_COUNT(shops)];
} measurement;

static bool make_rules(measurement *c, size_t depth, js_error *error) {
    js_train_settings settings = js_config_defaults().train;
    settings.min_initial_depth = settings.max_initial_depth = depth;
    js_random random = js_random_stream(c->bench->seed, JS_STREAM_EVOLUTION);
    bool ok = true;
    for (size_t i = 0; ok && i < RULES; i++) {
        js_rule *rules = c->policies[i].rules;
        ok = js_tree_initial(&rules[JS_JSR], JS_JSR, 0, &settings, &random, error) &&
             js_tree_initial(&rules[JS_MAR], JS_MAR, 0, &settings, &random, error);
    }
    c->nodes = c->policies[0].rules[JS_JSR].length;
    return ok && js_variants_create(&c->variants, c->policies, RULES, 1, NULL, error);
}

static double extra_compile_seconds(const measurement *c, js_variant variant) {
    return (c->variants.compile_seconds[variant] - c->variants.compile_seconds[JS_VARIANT_INTERP]) /
           (double)c->variants.rule_count;
}

static void add_decision_figures(const measurement *c, uint32_t length,
                                 const js_replay_times *times) {
    static const char speeds[] = "the decision alone, by size";
    static const char payback[] = "decisions until compiling pays back";
    static const char *const names[] = {"interpreter ns", "quick ns", "optimised ns", "vector ns"};
    static const char *const ratios[] = {NULL, "interpreter/quick", "interpreter/optimised"};
    js_figures *figures = c->bench->figures;
    char row[64];
    snprintf(row, sizeof row, "%zu nodes, queue of %u", c->nodes, length);
    for (js_variant variant = 0; variant < JS_VARIANT_AHEAD; variant++) {
        js_figures_add(figures, speeds, row, names[variant],
                       1e9 * times->seconds[variant] / times->calls);
    }
    js_figures_add(figures, speeds, row, "optimised/vector",
                   times->seconds[JS_VARIANT_OPTIMISED] / times->seconds[JS_VARIANT_VECTOR]);
    for (js_variant variant = JS_VARIANT_QUICK; variant <= JS_VARIANT_OPTIMISED; variant++) {
        bool quick = variant == JS_VARIANT_QUICK;
        double cost = extra_compile_seconds(c, variant);
        double gain = (times->seconds[JS_VARIANT_INTERP] - times->seconds[variant]) / times->calls;
        js_figures_add(figures, speeds, row, ratios[variant],
                       times->seconds[JS_VARIANT_INTERP] / times->seconds[variant]);
        js_figures_add(figures, payback, row, quick ? "quick us a rule" : "optimised us a rule",
                       1e6 * cost);
        js_figures_add(figures, payback, row, quick ? "quick decisions" : "optimised decisions",
                       gain > 0 ? cost / gain : INFINITY);
    }
}

/* All rules decide on the same queues, taken from the overloaded shop. */
static bool time_decisions(measurement *c, uint32_t length, js_error *error) {
    js_recording recordings[JS_RULE_KIND_COUNT] = {
        {.stride = 7, .only_rows = length, .most = DECISIONS}, {.stride = 1}};
    js_policy_code code = js_variants_policy(&c->variants, JS_VARIANT_QUICK, 0);
    js_replay_times times = {0};
    bool ok =
        js_bench_instances_record(&c->instance_sets[JS_COUNT(shops) - 1], &code, recordings, error);
    for (size_t i = 0; ok && i < RULES; i++) {
        ok = js_replay(&recordings[JS_JSR], &c->variants, i * JS_RULE_KIND_COUNT, &times, error);
    }
    if (ok && times.calls > 0) {
        add_decision_figures(c, length, &times);
    }
    js_recording_destroy(&recordings[JS_JSR]);
    return ok;
}

static bool time_simulations(measurement *c, size_t shop, js_error *error) {
    static const char table[] = "8 runs of a rule, compiling included, by size";
    js_recording counts[JS_RULE_KIND_COUNT] = {{.stride = 1}, {.stride = 1}};
    js_simulation_times simulation;
    bool ok = js_bench_instances_time(&c->instance_sets[shop], &c->variants, &simulation, error);
    for (size_t i = 0; ok && i < RULES; i++) {
        js_policy_code code = js_variants_policy(&c->variants, JS_VARIANT_OPTIMISED, i);
        ok = js_bench_instances_record(&c->instance_sets[shop], &code, counts, error);
    }
    if (!ok) {
        return false;
    }
    char row[64];
    snprintf(row, sizeof row, "%zu nodes, %s", c->nodes, shops[shop]);
    js_figures *figures = c->bench->figures;
    double seconds[JS_VARIANT_AHEAD];
    for (js_variant variant = 0; variant < JS_VARIANT_AHEAD; variant++) {
        seconds[variant] =
            (double)RUNS_AN_EVALUATION * simulation.seconds[variant] / (double)RULES +
            c->variants.compile_seconds[variant] / (double)c->variants.rule_count;
    }
    js_figures_add(figures, table, row, "mean queue",
                   (double)counts[JS_JSR].rows / (double)counts[JS_JSR].decisions);
    js_figures_add(figures, table, row, "interpreter ms", 1e3 * seconds[JS_VARIANT_INTERP]);
    js_figures_add(figures, table, row, "interpreter/quick",
                   seconds[JS_VARIANT_INTERP] / seconds[JS_VARIANT_QUICK]);
    js_figures_add(figures, table, row, "interpreter/optimised",
                   seconds[JS_VARIANT_INTERP] / seconds[JS_VARIANT_OPTIMISED]);
    js_figures_add(figures, table, row, "interpreter/vector",
                   seconds[JS_VARIANT_INTERP] / seconds[JS_VARIANT_VECTOR]);
    return true;
}

static bool run_depth(measurement *c, size_t depth, js_error *error) {
    bool ok = make_rules(c, depth, error);
    for (size_t repeat = 0; ok && repeat < c->bench->repeats; repeat++) {
        ok = js_variants_recompile(&c->variants, error);
        for (size_t i = 0; ok && i < JS_COUNT(queue_lengths); i++) {
            ok = time_decisions(c, queue_lengths[i], error);
        }
        for (size_t shop = 0; ok && shop < JS_COUNT(shops); shop++) {
            ok = time_simulations(c, shop, error);
        }
    }
    js_variants_destroy(&c->variants);
    for (size_t i = 0; i < RULES; i++) {
        js_policy_destroy(&c->policies[i]);
    }
    return ok;
}

bool js_bench_sizes(const js_bench *bench, js_error *error) {
    measurement c = {.bench = bench};
    bool ok = true;
    for (size_t i = 0; ok && i < JS_COUNT(shops); i++) {
        ok = js_workload_add_scenarios(&c.workloads[i], shops[i], error) &&
             js_bench_instances_open(&c.instance_sets[i], &c.workloads[i], bench->seed, error);
    }
    for (size_t i = 0; ok && i < JS_COUNT(depths); i++) {
        ok = run_depth(&c, depths[i], error);
    }
    for (size_t i = 0; i < JS_COUNT(shops); i++) {
        js_bench_instances_close(&c.instance_sets[i]);
        js_workload_destroy(&c.workloads[i]);
    }
    return ok;
}

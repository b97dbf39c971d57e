/* What real factories have and the paper's shop lacks: long queues, and large work centres. */
#include "base/memory.h"
#include "bench/instance_set.h"
#include "bench/scenarios.h"
#include "jit/jit.h"
#include "problem/workload/scenario_list.h"

#include <stdio.h>

enum { CENTRES = 5, STEPS = 4, REPLICATIONS = 10 };

static double nanoseconds(const js_evaluation_time *time) {
    return js_nanoseconds_each(time->seconds, time);
}

#define TWO_STEPS "{\"machines\": 10, \"operations\": 2, \"warmup_jobs\": 0, "

static const char queue_table[] = "two-step jobs on one thread, compiling included";

/* With the standard policies, the mean queues are about 4 and 256. */
static const struct {
    const char *name;
    const char *scenario;
} queues[] = {
    {"steady arrivals", TWO_STEPS "\"measured_jobs\": 5000, \"utilisation\": 0.84}"},
    {"a backlog", TWO_STEPS "\"measured_jobs\": 4900, \"finite\": true, \"arrival_gap\": 0.001}"},
};

/* Over the sequencing decisions of all policies on one instance. */
static bool add_mean_queue(const js_bench *bench, size_t which, js_error *error) {
    js_workload workload = {0};
    js_bench_instances instances = {0};
    js_recording counts[JS_RULE_KIND_COUNT] = {{.stride = 1}, {.stride = 1}};
    js_code_cache *cache = js_code_cache_create(JS_ENGINE_INTERP, 1, 1, error);
    bool ok = cache &&
              js_workload_add_scenario_text(&workload, "a built-in scenario",
                                            queues[which].scenario, error) &&
              js_bench_instances_open(&instances, &workload, bench->seed, error);
    for (size_t i = 0; ok && i < bench->front->count; i++) {
        js_policy_code code;
        ok = js_code_cache_load(cache, &bench->front->policies[i], 1, 0, &code, error) &&
             js_bench_instances_record(&instances, &code, counts, error);
    }
    js_figures_add(bench->figures, queue_table, queues[which].name, "mean queue",
                   (double)counts[JS_JSR].rows / (double)js_max_size(counts[JS_JSR].decisions, 1));
    js_bench_instances_close(&instances);
    js_workload_destroy(&workload);
    js_code_cache_destroy(cache);
    return ok;
}

static bool compare_queues(const js_bench *bench, js_error *error) {
    double first = 0;
    for (size_t i = 0; i < JS_COUNT(queues); i++) {
        const char *row = queues[i].name;
        js_evaluation_time jit;
        js_evaluation_time interpreted;
        if (!js_time_scenario(bench, queues[i].scenario, JS_ENGINE_JIT, REPLICATIONS, &jit,
                              error) ||
            !js_time_scenario(bench, queues[i].scenario, JS_ENGINE_INTERP, REPLICATIONS,
                              &interpreted, error)) {
            return false;
        }
        first = i == 0 ? nanoseconds(&jit) : first;
        js_figures_add(bench->figures, queue_table, row, "ns an operation", nanoseconds(&jit));
        js_figures_add(bench->figures, queue_table, row, "this/first", nanoseconds(&jit) / first);
        js_figures_add(bench->figures, queue_table, row, "interpreter/jit",
                       interpreted.seconds / jit.seconds);
        js_figures_add(bench->figures, queue_table, row, "% compiling",
                       100 * jit.totals.compile_seconds / jit.seconds);
    }
    return true;
}

/* Each centre begins two routes, which go round the others in different orders. */
static void write_centres(size_t size, js_text *text) {
    js_text_add(text, "{\"utilisation\": 0.9, \"shop\": {\"groups\": {");
    for (size_t centre = 0; centre < CENTRES; centre++) {
        js_text_printf(text, "%s\"C%zu\": %zu", centre > 0 ? ", " : "", centre, size);
    }
    js_text_add(text, "}}, \"products\": [");
    for (size_t product = 0; product < (size_t)2 * CENTRES; product++) {
        js_text_add(text, product > 0 ? ", {\"route\": [" : "{\"route\": [");
        for (size_t step = 0; step < STEPS; step++) {
            js_text_printf(
                text,
                "%s{\"machines\": \"C%zu\", \"time\": {\"distribution\": \"uniform_int\", "
                "\"min\": 1, \"max\": 99}}",
                step > 0 ? ", " : "", (product + step * (1 + product % 2)) % CENTRES);
        }
        js_text_add(text, "]}");
    }
    js_text_add(text, "]}");
}

static bool compare_centres(const js_bench *pulling, js_error *error) {
    static const char table[] = "five work centres that pull, on one thread, compiling included";
    static const size_t sizes[] = {2, 10, 40};
    double first = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < JS_COUNT(sizes); i++) {
        js_text scenario = {0};
        js_evaluation_time time;
        write_centres(sizes[i], &scenario);
        ok = js_text_check(&scenario, error) &&
             js_time_scenario(pulling, scenario.data, JS_ENGINE_JIT, REPLICATIONS, &time, error);
        js_text_destroy(&scenario);
        if (ok) {
            char row[32];
            snprintf(row, sizeof row, "%zu like machines in each", sizes[i]);
            first = i == 0 ? nanoseconds(&time) : first;
            js_figures_add(pulling->figures, table, row, "ns an operation", nanoseconds(&time));
            js_figures_add(pulling->figures, table, row, "this/first", nanoseconds(&time) / first);
        }
    }
    return ok;
}

bool js_bench_queues(const js_bench *bench, js_error *error) {
    js_policy_set policies = {0};
    js_bench pushing = *bench;
    pushing.front = &policies;
    bool ok = js_copy_with_routing(&policies, bench->front, JS_PUSH, error);
    for (size_t i = 0; ok && i < JS_COUNT(queues); i++) {
        ok = add_mean_queue(&pushing, i, error);
    }
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = compare_queues(&pushing, error);
    }
    js_policy_set_destroy(&policies);
    return ok;
}

bool js_bench_centres(const js_bench *bench, js_error *error) {
    js_policy_set policies = {0};
    js_bench pulling = *bench;
    pulling.front = &policies;
    bool ok = js_copy_with_routing(&policies, bench->front, JS_PULL, error);
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = compare_centres(&pulling, error);
    }
    js_policy_set_destroy(&policies);
    return ok;
}

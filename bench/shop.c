/* Shops with shifts, set-ups, transport, breakdowns and actual times. */
#include "base/memory.h"
#include "bench/scenarios.h"
#include "jit/jit.h"

enum { REPLICATIONS = 10, POLICIES_FOR_SIZES = 10 };

static bool compare_shops(js_bench bench, const js_policy_set *pulling, js_error *error) {
    static const char table[] = "a real shop on one thread, compiling included";
    const char *const names[] = {"10-m-U-4-90-3", "machining", "machining, pulling", "fabrication"};
    const char *const scenarios[] = {"\"10-m-U-4-90-3\"", js_machining_scenario,
                                     js_machining_scenario, js_fabrication_scenario};
    const js_policy_set *const fronts[] = {bench.front, bench.front, pulling, bench.front};
    double first = 0;
    for (size_t i = 0; i < JS_COUNT(names); i++) {
        bench.front = fronts[i];
        js_evaluation_time jit;
        js_evaluation_time interpreted;
        if (!js_time_scenario(&bench, scenarios[i], JS_ENGINE_JIT, REPLICATIONS, &jit, error) ||
            !js_time_scenario(&bench, scenarios[i], JS_ENGINE_INTERP, REPLICATIONS, &interpreted,
                              error)) {
            return false;
        }
        double each = js_nanoseconds_each(jit.seconds, &jit);
        first = i == 0 ? each : first;
        js_figures_add(bench.figures, table, names[i], "ns an operation", each);
        js_figures_add(bench.figures, table, names[i], "this/first", each / first);
        js_figures_add(bench.figures, table, names[i], "interpreter/jit",
                       interpreted.seconds / jit.seconds);
    }
    return true;
}

/* Each simulates about as many operations. More jobs also run through a longer calendar. */
static const struct {
    const char *name;
    size_t machines;
    size_t job_factor;
    size_t times_off;
} sizes[] = {
    {"as it is", 20, 1, 20},
    {"10 x jobs", 20, 10, 200},
    {"10 x machines and jobs", 200, 10, 20},
    {"10 x times off", 20, 1, 200},
};

static void write_scenario(size_t size, js_text *text) {
    size_t factor = sizes[size].job_factor;
    size_t minutes = 160000 * factor * sizes[0].machines / sizes[size].machines; /* of a run */
    js_text_printf(
        text,
        "{\"machines\": %zu, \"warmup_jobs\": %zu, \"measured_jobs\": %zu, "
        "\"operations\": {\"min\": 1, \"max\": 10}, \"candidates\": 3, "
        "\"utilisation\": 0.25, \"allowance\": 20, \"families\": 5, "
        "\"shop\": {\"time_unit\": \"minutes\", \"transport\": [{\"time\": 10}], "
        "\"setups\": [{\"time\": 15}], "
        "\"shifts\": [{\"days\": \"Mon-Fri\", \"from\": \"06:00\", \"to\": \"22:00\"}], "
        "\"maintenance\": [{\"from\": 600, \"duration\": 20, \"every\": %zu, \"times\": %zu}], "
        "\"breakdowns\": [{\"uptime\": {\"distribution\": \"exponential\", \"mean\": 9000}, "
        "\"repair\": 240}], "
        "\"actual_time_factor\": {\"distribution\": \"lognormal\", \"mean\": 1, \"sd\": 0.2}}}",
        sizes[size].machines, 500 * factor, 2500 * factor, minutes / sizes[size].times_off,
        sizes[size].times_off);
}

static bool compare_sizes(js_bench bench, js_error *error) {
    static const char table[] = "random routes in a real shop, by size";
    js_policy_set few = *bench.front;
    few.count = js_min_size(few.count, POLICIES_FOR_SIZES);
    bench.front = &few;
    double first = 0;
    bool ok = true;
    for (size_t size = 0; ok && size < JS_COUNT(sizes); size++) {
        js_text scenario = {0};
        js_evaluation_time time;
        write_scenario(size, &scenario);
        ok = js_text_check(&scenario, error) &&
             js_time_scenario(&bench, scenario.data, JS_ENGINE_JIT,
                              REPLICATIONS / sizes[size].job_factor, &time, error);
        js_text_destroy(&scenario);
        if (ok) {
            double each = js_nanoseconds_each(time.totals.simulate_seconds, &time);
            first = size == 0 ? each : first;
            js_figures_add(bench.figures, table, sizes[size].name, "ns an operation", each);
            js_figures_add(bench.figures, table, sizes[size].name, "this/first", each / first);
        }
    }
    return ok;
}

bool js_bench_shop(const js_bench *bench, js_error *error) {
    js_policy_set pushing = {0};
    js_policy_set pulling = {0};
    bool ok = js_copy_with_routing(&pushing, bench->front, JS_PUSH, error) &&
              js_copy_with_routing(&pulling, bench->front, JS_PULL, error);
    js_bench own = *bench;
    own.front = &pushing;
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = compare_shops(own, &pulling, error) && compare_sizes(own, error);
    }
    js_policy_set_destroy(&pushing);
    js_policy_set_destroy(&pulling);
    return ok;
}

/* Shapes of input that invite quadratic work, at one size and at ten times that. */
#include "base/memory.h"
#include "base/random.h"
#include "base/scratch.h"
#include "bench/bench.h"
#include "bench/stopwatch.h"
#include "dispatch/json_lines.h"
#include "dispatch/state.h"
#include "eval/replication.h"
#include "jit/jit.h"
#include "problem/job_file/job_file.h"

#include <string.h>

enum { FACTOR = 10 };

#define HEADER "job,release,due,operation,machine,time,after,needs\n"

typedef struct {
    js_text jobs; /* a file of them, or a dispatcher's events */
    js_text shop; /* may stay empty */
} input;

static void part_of_many(size_t size, input *in) {
    js_text_add(&in->jobs, HEADER "Part,0,,1,A,5,,\n");
    for (size_t i = 0; i < size; i++) {
        js_text_printf(&in->jobs, "J%zu,0,500,1,M%zu,5,Part,\n", i, i / 4);
    }
}

static void assembly_of_many(size_t size, input *in) {
    js_text_add(&in->jobs, HEADER);
    for (size_t i = 0; i < size; i++) {
        js_text_printf(&in->jobs, "J%zu,%zu,,1,A,%zu,,\n", i, i / 3 * 20, 1 + i % 7);
    }
    js_text_add(&in->jobs, "Assembly,0,500,1,A,5,J0");
    for (size_t i = 1; i < size; i++) {
        js_text_printf(&in->jobs, ";J%zu", i);
    }
    js_text_add(&in->jobs, ",\n");
}

static void chain(size_t size, input *in) {
    js_text_add(&in->jobs, HEADER "J0,0,500,1,A,5,,\n");
    for (size_t i = 1; i < size; i++) {
        js_text_printf(&in->jobs, "J%zu,0,500,1,A,5,J%zu,\n", i, i - 1);
    }
}

static void operators(size_t size, input *in) {
    js_random random = {1};
    js_text_add(&in->jobs, HEADER);
    for (size_t i = 0; i < size; i++) {
        size_t machine = js_random_below(&random, size / 5);
        size_t time = 1 + js_random_below(&random, 99);
        js_text_printf(&in->jobs, "J%zu,0,500,1,M%zu,%zu,,Operator\n", i, machine, time);
    }
    js_text_printf(&in->shop, "{\"resources\": {\"Operator\": %zu}}", size / 10);
}

static void batch(size_t size, input *in) {
    js_text_add(&in->jobs, HEADER);
    for (size_t i = 0; i < size; i++) {
        js_text_printf(&in->jobs, "J%zu,0,500,1,Oven,%zu,,\n", i, 1 + i * 37 % 99);
    }
    js_text_printf(&in->shop, "{\"batches\": [{\"machines\": \"Oven\", \"capacity\": %zu}]}", size);
}

/* All are due at once, so each makes every job before it due earlier. */
static void released_chain(size_t size, input *in) {
    for (size_t i = 0; i < size; i++) {
        js_text_printf(&in->jobs,
                       "{\"event\": \"released\", \"time\": 0, \"job\": \"J%zu\", \"due\": 500, "
                       "\"operations\": [{\"A\": 5}]",
                       i);
        if (i > 0) {
            js_text_printf(&in->jobs, ", \"after\": [\"J%zu\"]", i - 1);
        }
        js_text_add(&in->jobs, "}\n");
    }
}

static void finished_chain(size_t size, input *in) {
    released_chain(size, in);
    for (size_t i = 0; i < size; i++) {
        js_text_printf(
            &in->jobs,
            "{\"event\": \"started\", \"time\": %zu, \"job\": \"J%zu\", \"machine\": \"A\"}\n"
            "{\"event\": \"finished\", \"time\": %zu, \"machine\": \"A\"}\n",
            5 * i, i, 5 * i + 5);
    }
}

typedef struct {
    const js_policy *policy;
    js_policy_code code;
    js_scratch folder;
} tools;

static js_instance *read_input(const tools *t, const input *in, double *seconds, js_error *error) {
    js_path jobs = js_path_in(t->folder.path.text, "jobs.csv");
    js_path shop = js_path_in(t->folder.path.text, "shop.json");
    js_read_options reading = {0};
    if (!js_file_write(jobs.text, &in->jobs, error) ||
        (in->shop.length > 0 && !(js_file_write(shop.text, &in->shop, error) &&
                                  js_read_options_set(&reading, JS_READ_SHOP, shop.text, error)))) {
        return NULL;
    }
    js_stopwatch watch = js_stopwatch_start();
    js_instance *instance = js_instance_read(jobs.text, &reading, error);
    *seconds = js_stopwatch_seconds(watch);
    return instance;
}

static bool time_reading(const tools *t, input *in, double *seconds, js_error *error) {
    js_instance *instance = read_input(t, in, seconds, error);
    bool ok = instance != NULL;
    js_instance_destroy(instance);
    return ok;
}

static bool time_simulating(const tools *t, input *in, double *seconds, js_error *error) {
    js_source source = {.instance = read_input(t, in, seconds, error)};
    js_simulation *simulation = source.instance ? js_simulation_create(error) : NULL;
    js_run_result result;
    js_stopwatch watch = js_stopwatch_start();
    bool ok = simulation && js_replication_run(&(js_replication){.source = &source}, simulation,
                                               &t->code, NULL, NULL, &result, error);
    *seconds = js_stopwatch_seconds(watch);
    js_simulation_destroy(simulation);
    js_instance_destroy(source.instance);
    return ok;
}

static js_dispatch_settings settings_of(const tools *t) {
    return (js_dispatch_settings){.policy = t->policy, .engine = JS_ENGINE_INTERP};
}

/* It cuts the events into lines. */
static jitshop_dispatcher *dispatch_input(const tools *t, input *in, double *seconds,
                                          js_error *error) {
    jitshop_dispatcher *d =
        js_dispatcher_create(settings_of(t), (const char *const[]){"A"}, 1, 0, error);
    js_text answer = {0};
    js_line_effect effect;
    bool ok = d != NULL;
    js_stopwatch watch = js_stopwatch_start();
    for (char *line = in->jobs.data, *end = NULL; ok && (end = strchr(line, '\n'));
         line = end + 1) {
        *end = '\0';
        answer.length = 0;
        ok = js_dispatch_line(d, line, &answer, &effect, error);
    }
    *seconds = js_stopwatch_seconds(watch);
    js_text_destroy(&answer);
    if (!ok) {
        js_dispatcher_destroy(d);
        return NULL;
    }
    return d;
}

static bool time_dispatching(const tools *t, input *in, double *seconds, js_error *error) {
    jitshop_dispatcher *d = dispatch_input(t, in, seconds, error);
    bool ok = d != NULL;
    js_dispatcher_destroy(d);
    return ok;
}

static bool time_snapshot(const tools *t, input *in, double *seconds, js_error *error) {
    jitshop_dispatcher *d = dispatch_input(t, in, seconds, error);
    js_stopwatch watch = js_stopwatch_start();
    jitshop_dispatcher *copy =
        d ? js_dispatcher_copy(d, settings_of(t), "the snapshot", (js_machine_names){0}, error)
          : NULL;
    *seconds = js_stopwatch_seconds(watch);
    bool ok = copy != NULL;
    js_dispatcher_destroy(copy);
    js_dispatcher_destroy(d);
    return ok;
}

static const struct {
    const char *name;
    size_t size; /* the smaller one */
    void (*write)(size_t size, input *in);
    bool (*time)(const tools *t, input *in, double *seconds, js_error *error);
} cases[] = {
    {"reading a part of N assemblies", 4000, part_of_many, time_reading},
    {"reading an assembly of N parts", 4000, assembly_of_many, time_reading},
    {"reading a chain of N assemblies", 2000, chain, time_reading},
    {"simulating a part of N assemblies", 4000, part_of_many, time_simulating},
    {"simulating an assembly of N parts", 4000, assembly_of_many, time_simulating},
    {"simulating a chain of N assemblies", 2000, chain, time_simulating},
    {"simulating N jobs with N/10 operators", 1000, operators, time_simulating},
    {"simulating a batch of N jobs", 2000, batch, time_simulating},
    {"dispatching a chain of N assemblies", 2000, finished_chain, time_dispatching},
    {"saving and restoring that chain", 2000, released_chain, time_snapshot},
};

static bool time_case(const tools *t, size_t which, size_t size, double *seconds, js_error *error) {
    input in = {0};
    cases[which].write(size, &in);
    bool ok = js_text_check(&in.jobs, error) && js_text_check(&in.shop, error) &&
              cases[which].time(t, &in, seconds, error);
    js_text_destroy(&in.jobs);
    js_text_destroy(&in.shop);
    return ok;
}

static bool compare_sizes(const js_bench *bench, const tools *t, size_t which, js_error *error) {
    static const char table[] = "ten times the size, under SPT";
    const char *row = cases[which].name;
    size_t size = cases[which].size;
    double small = 0;
    double large = 0;
    if (!time_case(t, which, size, &small, error) ||
        !time_case(t, which, FACTOR * size, &large, error)) {
        return false;
    }
    js_figures_add(bench->figures, table, row, "N", (double)size);
    js_figures_add(bench->figures, table, row, "at N, ms", 1e3 * small);
    js_figures_add(bench->figures, table, row, "at 10 N, ms", 1e3 * large);
    js_figures_add(bench->figures, table, row, "10 N/N", large / small);
    return true;
}

bool js_bench_growth(const js_bench *bench, js_error *error) {
    tools t = {0};
    if (!js_scratch_create(&t.folder, error)) {
        return false;
    }
    js_policy_set classic = {0};
    js_code_cache *cache = js_code_cache_create(JS_ENGINE_JIT, 1, SIZE_MAX, error);
    bool ok = cache && js_policy_set_add_named(&classic, "SPT", "WQT", JS_PUSH, error) &&
              js_code_cache_load(cache, classic.policies, 1, INFINITY, &t.code, error);
    t.policy = classic.policies;
    for (size_t i = 0; ok && i < bench->repeats * JS_COUNT(cases); i++) {
        ok = compare_sizes(bench, &t, i % JS_COUNT(cases), error);
    }
    js_code_cache_destroy(cache);
    js_policy_set_destroy(&classic);
    js_scratch_destroy(&t.folder);
    return ok;
}

/* The schedules that the planner tries in a processor second, with operators or batches and
 * without. */
#include "plan/plan.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "base/usage.h"
#include "bench/bench.h"
#include "problem/instance/instance_write.h"
#include "problem/job_file/job_file.h"
#include "problem/scenario/generate.h"
#include "problem/workload/scenario_list.h"

#include <string.h>

#define SECONDS 0.4

enum { OPERATORS = 1, BATCHES = 2, JOBS_A_MACHINE = 12 };

/* A book is compared with the last before it that has no such features. */
static const struct {
    const char *name;
    size_t machines;
    unsigned features;
} books[] = {
    {"12 machines", 12, 0},
    {"12 machines, batches", 12, BATCHES},
    {"12 machines, operators", 12, OPERATORS},
    {"12 machines, both", 12, OPERATORS | BATCHES},
    {"40 machines", 40, 0},
    {"40 machines, batches", 40, BATCHES},
    {"40 machines, operators", 40, OPERATORS},
};

static void list_crew(const char *name, size_t count, js_text *text) {
    for (size_t i = 0; i < count; i++) {
        js_text_printf(text, "%s\"%s %zu\"", i > 0 ? ", " : "", name, i + 1);
    }
}

/* Every operation needs an operator, and each of two shifts has three for four machines. */
static void write_shop(size_t machines, unsigned features, js_text *text) {
    static const char *const crews[][3] = {{"Early", "06:00", "14:00"}, {"Late", "14:00", "22:00"}};
    size_t crew = machines * 3 / 4;
    js_text_printf(text,
                   "{\"machines\": %zu, \"time_unit\": \"minutes\", \"start\": \"2026-03-02 "
                   "06:00\", \"setups\": [{\"time\": 10}], \"transport\": [{\"time\": 5}], "
                   "\"shifts\": [{\"days\": \"Mon-Sun\", \"from\": \"06:00\", \"to\": \"22:00\"}",
                   machines);
    for (size_t i = 0; features & OPERATORS && i < JS_COUNT(crews); i++) {
        js_text_add(text, ", {\"resources\": [");
        list_crew(crews[i][0], crew, text);
        js_text_printf(text, "], \"days\": \"Mon-Sun\", \"from\": \"%s\", \"to\": \"%s\"}",
                       crews[i][1], crews[i][2]);
    }
    js_text_add(text, "]");
    if (features & OPERATORS) {
        js_text_add(text,
                    ", \"needs\": [{\"needs\": \"Operator\"}], \"resources\": {\"Operator\": [");
        list_crew(crews[0][0], crew, text);
        js_text_add(text, ", ");
        list_crew(crews[1][0], crew, text);
        js_text_add(text, "]}");
    }
    if (features & BATCHES) {
        js_text_add(text, ", \"batches\": [{\"machines\": [1, 2], \"capacity\": 3}]");
    }
    js_text_add(text, "}");
}

/* The same jobs for any features. Their due dates are tight, so the search never runs out of work.
 */
static bool write_jobs(size_t machines, uint64_t seed, js_text *csv, js_error *error) {
    js_text text = {0};
    js_workload workload = {0};
    js_text_printf(&text,
                   "{\"machines\": %zu, \"operations\": {\"min\": 2, \"max\": 8}, \"candidates\": "
                   "3, \"utilisation\": 0.42, \"allowance\": 2, \"families\": 3}",
                   machines);
    bool ok = js_text_check(&text, error) &&
              js_workload_add_scenario_text(&workload, "a built-in scenario", text.data, error);
    const js_scenario *scenario = ok ? &workload.sources->scenario : NULL;
    js_instance *instance = ok ? js_generate(scenario, js_job_stream_id(scenario, seed, 0),
                                             JOBS_A_MACHINE * machines, error)
                               : NULL;
    ok = instance != NULL;
    if (ok) {
        js_instance_write(instance, csv);
    }
    js_instance_destroy(instance);
    js_workload_destroy(&workload);
    js_text_destroy(&text);
    return ok;
}

static js_instance *read_book(size_t book, uint64_t seed, const js_scratch *folder,
                              js_error *error) {
    js_path jobs_path = js_path_in(folder->path.text, "jobs.csv");
    js_path shop_path = js_path_in(folder->path.text, "shop.json");
    js_text jobs = {0};
    js_text shop = {0};
    js_read_options reading = {0};
    write_shop(books[book].machines, books[book].features, &shop);
    bool ok = write_jobs(books[book].machines, seed, &jobs, error) &&
              js_file_write(jobs_path.text, &jobs, error) &&
              js_file_write(shop_path.text, &shop, error) &&
              js_read_options_set(&reading, JS_READ_SHOP, shop_path.text, error);
    js_text_destroy(&jobs);
    js_text_destroy(&shop);
    return ok ? js_instance_read(jobs_path.text, &reading, error) : NULL;
}

/* The search divides its time by the clock, as the command does. Reading the processor time as
 * often would slow the fastest books. */
static bool measure_rate(const js_instance *instance, uint64_t seed, double *rate,
                         js_error *error) {
    js_plan plan;
    js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = seed}, .seconds = SECONDS};
    double started = js_cpu_seconds();
    bool ok = js_plan_create(&plan, instance, &settings, error);
    *rate = (double)plan.evaluations / (js_cpu_seconds() - started);
    js_plan_destroy(&plan);
    return ok;
}

bool js_bench_plan(const js_bench *bench, js_error *error) {
    static const char table[] = "schedules that plan tries on one thread";
    js_scratch folder;
    if (!js_scratch_create(&folder, error)) {
        return false;
    }
    bool ok = true;
    double plain = 0;
    for (size_t i = 0; ok && i < bench->repeats * JS_COUNT(books); i++) {
        size_t book = i % JS_COUNT(books);
        double rate = 0;
        js_instance *instance = read_book(book, bench->seed, &folder, error);
        ok = instance && measure_rate(instance, bench->seed, &rate, error);
        js_instance_destroy(instance);
        plain = books[book].features ? plain : rate;
        js_figures_add(bench->figures, table, books[book].name, "schedules a second", rate);
        js_figures_add(bench->figures, table, books[book].name, "this/without",
                       rate / fmax(plain, 1));
    }
    js_scratch_destroy(&folder);
    return ok;
}

#include "problem/scenario/generate.h"

#include "base/number.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "problem/instance/instance_write.h"
#include "problem/workload/scenario_list.h"

static bool print_instance(const js_scenario *scenario, const js_arguments *arguments,
                           uint64_t seed, js_error *error) {
    size_t jobs = scenario->limits.warmup_jobs + scenario->limits.measured_jobs;
    size_t replication = 0;
    if (!js_argument_whole(arguments, "--jobs", 1, JS_MAX_CANDIDATES, &jobs, error) ||
        !js_argument_whole(arguments, "--replication", 0, JS_MAX_WHOLE, &replication, error)) {
        return false;
    }
    js_instance *instance =
        js_generate(scenario, js_job_stream_id(scenario, seed, replication), jobs, error);
    if (!instance) {
        return false;
    }
    js_text csv = {0};
    js_instance_write(instance, &csv);
    js_instance_destroy(instance);
    return js_print_text(stdout, &csv, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    const char *choice = js_argument_value(arguments, NULL);
    if (!choice) {
        return JS_FAIL_INPUT(error, "generate needs a scenario: a name such as 10-m-U-4-90-3, or a "
                                    "JSON file");
    }
    if (common->format == JS_FORMAT_JSON) {
        return JS_FAIL_INPUT(error, "generate writes CSV only");
    }
    js_workload workload = {0};
    bool ok = js_workload_add_scenarios(&workload, choice, error);
    if (ok && workload.count > 1) {
        ok = JS_FAIL_INPUT(error, "'%s' is %zu scenarios; give one, such as %s", choice,
                           workload.count, workload.sources[0].name);
    }
    ok = ok &&
         print_instance(&workload.sources[0].scenario, arguments, common->evaluator.seed, error);
    js_workload_destroy(&workload);
    return ok;
}

static void explain_names(js_text *text) {
    js_text_add(text,
                "\nSCENARIO is a JSON file, or a name such as 10-m-U-4-90-3, which stands for:\n"
                "  10  machines\n"
                "  m   operations a job: m (missing) is 1 to 10, f (full) is 10\n"
                "  U   processing times: U is uniform on 1 to 99, N is normal (120, 20)\n"
                "  4   allowance: a job is due 4 times its work after its release\n"
                "  90  utilisation, in percent\n"
                "  3   candidate machines an operation: 1 to 3\n"
                "dfjss-85 and hildebrandt-85 are published benchmark shops, at any utilisation.\n");
}

static const js_flag flags[] = {
    {"--seed", "N", "which jobs to draw (1)", false},
    {"--jobs", "N", "how many (the scenario's warm-up and measured jobs)", false},
    {"--replication", "N", "the replication of that seed, as evaluate counts them (0)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_generate_command = {
    .name = "generate",
    .summary = "Draw an instance from a scenario, and print it as CSV",
    .usage = "SCENARIO [--seed N] [--jobs N]",
    .examples = "  jitshop generate 10-m-U-4-90-3 --jobs 200 > jobs.csv\n"
                "  echo '{\"machines\": 6, \"candidates\": 2, \"utilisation\": 0.8}' > cell.json\n"
                "  jitshop generate cell.json --seed 7 > cell.csv\n",
    .positional = "SCENARIO",
    .flags = flags,
    .more_help = explain_names,
    .run = run,
};

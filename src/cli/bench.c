#include "bench/bench.h"

#include "base/memory.h"
#include "base/usage.h"
#include "bench/ahead.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "front/front_file.h"
#include "jit/jit.h"
#include "problem/workload/scenario_list.h"

#include <string.h>

/* Training comes first, so that the peak memory it reports is its own. */
static const struct {
    const char *name;
    bool (*run)(const js_bench *bench, js_error *error);
    bool by_default;
    const char *meaning;
} parts[] = {
    {"training", js_bench_training, false, "the paper's training run; a minute or so each repeat"},
    {"code", js_bench_code, true, "compiling, deciding and simulating, for each kind of code"},
    {"evaluation", js_bench_evaluation, true, "both engines from formulas to scores"},
    {"shop", js_bench_shop, true, "a real shop beside the paper's, and at 10 times the size"},
    {"copies", js_bench_copies, true, "copying a running shop and looking ahead in the copy"},
    {"rollouts", js_bench_rollouts, true, "the cost of rollouts, and a timed decision's futures"},
    {"threads", js_bench_threads, true, "the JIT on 1, 2, 4, ... threads"},
    {"sizes", js_bench_sizes, true, "random rules by size and queue length; the payback"},
    {"scaling", js_bench_scaling, true, "a classic rule, with 10 times the jobs or machines"},
    {"dispatch", js_bench_dispatch, true, "the live dispatcher's latency at a queue of 20"},
};

static bool choose_parts(const js_arguments *arguments, bool *chosen, js_error *error) {
    const char *names[JS_COUNT(parts)];
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        names[i] = parts[i].name;
        chosen[i] = parts[i].by_default && !js_argument_value(arguments, "--only");
    }
    size_t cursor = 0;
    for (const char *name = NULL; (name = js_argument_next(arguments, "--only", &cursor));) {
        size_t part = 0;
        if (!js_match_choice("--only", name, names, JS_COUNT(parts), &part, error)) {
            return false;
        }
        chosen[part] = true;
    }
    return true;
}

/* A compiler that the user names has to work. Of the others clang comes first, since gcc turns
 * some choices into branches, and a weak limit would flatter the JIT. */
static bool choose_compiler(const js_arguments *arguments, const char **compiler, js_error *error) {
    static const char *const usual[] = {"clang-19", "clang", "cc"};
    *compiler = js_argument_value(arguments, "--cc");
    if (*compiler) {
        return js_compiler_works(*compiler) ||
               JS_FAIL_INPUT(error, "--cc: cannot run '%s --version'", *compiler);
    }
    for (size_t i = 0; !*compiler && i < JS_COUNT(usual); i++) {
        *compiler = js_compiler_works(usual[i]) ? usual[i] : NULL;
    }
    return true;
}

static bool read_workload(const js_arguments *arguments, js_policy_set *front,
                          js_workload *workload, js_error *error) {
    const char *path = js_argument_value(arguments, "--front");
    const char *scenarios = js_argument_value(arguments, "--scenarios");
    return (path ? js_front_read(front, path, error)
                 : js_front_parse(front, "the standard front", js_standard_front, error)) &&
           js_workload_add_scenarios(workload, scenarios ? scenarios : "training", error);
}

static void announce(const js_bench *bench) {
    js_jit_host host = js_jit_describe_host();
    fprintf(stderr,
            "Policies: %zu. Scenarios: %zu. CPU: %s. LLVM %s. Ahead of time: %s%s.\n"
            "Each figure is the median (least-most) of %zu. Keep the machine quiet meanwhile.\n",
            bench->front->count, bench->workload->count, host.cpu, host.llvm_version,
            bench->compiler ? bench->compiler : "left out, for lack of a C compiler",
            bench->compiler ? " -O3 -march=native" : "", bench->repeats);
}

static bool run_parts(const js_bench *bench, const bool *chosen, const js_common *common,
                      js_error *error) {
    if (!common->quiet) {
        announce(bench);
    }
    js_progress progress = js_progress_start(common->quiet);
    bool ok = true;
    for (size_t i = 0; ok && i < JS_COUNT(parts); i++) {
        if (chosen[i]) {
            js_progress_show(&progress, true, "measuring: %s", parts[i].name);
            ok = parts[i].run(bench, error);
        }
    }
    js_progress_end(&progress);
    if (!ok) {
        return false;
    }
    js_figures_add(bench->figures, "memory", "this benchmark", "peak MB", js_peak_megabytes());
    js_text text = {0};
    js_figures_write(bench->figures, common->format, &text);
    return js_print_text(stdout, &text, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    if (js_argument_value(arguments, "--engine")) {
        return JS_FAIL_INPUT(error, "bench always runs both engines; leave out --engine");
    }
    js_policy_set front = {0};
    js_workload workload = {0};
    js_figures figures = {0};
    js_bench bench = {
        &front, &workload, NULL, 5, common->evaluator.threads, common->evaluator.seed, &figures};
    bool chosen[JS_COUNT(parts)];
    bool ok = js_argument_whole(arguments, "--repeats", 1, JS_MAX_REPEATS, &bench.repeats, error) &&
              choose_parts(arguments, chosen, error) &&
              choose_compiler(arguments, &bench.compiler, error) &&
              read_workload(arguments, &front, &workload, error) &&
              run_parts(&bench, chosen, common, error);
    js_figures_destroy(&figures);
    js_workload_destroy(&workload);
    js_policy_set_destroy(&front);
    return ok;
}

static void list_parts(js_text *text) {
    js_text_add(text, "\nParts (* runs only when asked for):\n");
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        js_text_printf(text, "  %-11s%c %s\n", parts[i].name, parts[i].by_default ? ' ' : '*',
                       parts[i].meaning);
    }
}

static const js_flag flags[] = {
    {"--only", "PART", "run just this part", true},
    {"--repeats", "N", "of each measurement (5)", false},
    {"--front", "FILE", "the policies (50 evolved ones, built in)", false},
    {"--scenarios", "CHOICE", "training (default), test, a name or a JSON file", false},
    {"--cc", "PROGRAM", "the C compiler for the ahead-of-time limit (clang, or else cc)", false},
    {"--seed", "N", "which instances and random rules (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_bench_command = {
    .name = "bench",
    .summary = "Time the interpreter, the JIT and a C compiler's code side by side",
    .usage = "[--only PART]... [--repeats N] [--format table|csv|json]",
    .examples = "  jitshop bench --only dispatch --repeats 1\n"
                "  jitshop bench --only code --repeats 1 --format json\n"
                "  jitshop bench --only evaluation --repeats 1 --front runs/first/front.json\n",
    .flags = flags,
    .more_help = list_parts,
    .run = run,
};

#include "bench/bench.h"

#include "base/memory.h"
#include "base/usage.h"
#include "bench/ahead.h"
#include "bench/machine_load.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/evaluation_flags.h"
#include "cli/notes.h"
#include "jit/jit.h"

#include <string.h>

/* Whether a part runs without --only, and what it takes from the flags. */
enum { BY_DEFAULT = 1, POLICIES = 2, WORKLOAD = 4, REPLICATIONS = 8, ROLLOUTS = 16 };
enum { EVERYTHING = POLICIES | WORKLOAD | REPLICATIONS | ROLLOUTS };

/* Training comes first, so that the peak memory it reports is its own. */
static const struct {
    const char *name;
    bool (*run)(const js_bench *bench, js_error *error);
    unsigned traits;
    const char *meaning;
} parts[] = {
    {"training", js_bench_training, WORKLOAD,
     "the paper's training run; a minute or so each repeat"},
    {"code", js_bench_code, BY_DEFAULT | POLICIES | WORKLOAD,
     "compiling, deciding and simulating, for each kind of code"},
    {"evaluation", js_bench_evaluation, BY_DEFAULT | EVERYTHING,
     "both engines from formulas to scores"},
    {"shop", js_bench_shop, BY_DEFAULT | POLICIES,
     "a real shop beside the paper's, and at 10 times the size"},
    {"queues", js_bench_queues, BY_DEFAULT | POLICIES, "a backlog of hundreds beside short queues"},
    {"centres", js_bench_centres, BY_DEFAULT | POLICIES,
     "pulling in work centres of 2, 10 and 40 machines"},
    {"copies", js_bench_copies, BY_DEFAULT | POLICIES,
     "copying a running shop and looking ahead in the copy"},
    {"rollouts", js_bench_rollouts, BY_DEFAULT | POLICIES,
     "the cost of rollouts, and a timed decision's futures"},
    {"threads", js_bench_threads, BY_DEFAULT | EVERYTHING, "the JIT on 1, 2, 4, ... threads"},
    {"study", js_bench_study, WORKLOAD,
     "a study on threads and on ranks; about a minute each repeat"},
    {"sizes", js_bench_sizes, BY_DEFAULT, "random rules by size and queue length; the payback"},
    {"scaling", js_bench_scaling, BY_DEFAULT, "a classic rule, with 10 times the jobs or machines"},
    {"growth", js_bench_growth, BY_DEFAULT,
     "assemblies, operators and batches at 10 times the size"},
    {"plan", js_bench_plan, BY_DEFAULT, "schedules tried with operators or batches, and without"},
    {"dispatch", js_bench_dispatch, BY_DEFAULT | POLICIES,
     "the live dispatcher's latency at a queue of 20"},
};

static bool choose_parts(const js_arguments *arguments, bool *chosen, js_error *error) {
    const char *names[JS_COUNT(parts)];
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        names[i] = parts[i].name;
        chosen[i] = (parts[i].traits & BY_DEFAULT) && !js_argument_value(arguments, "--only");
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

static void note_parts_without(unsigned input, const char *name, const bool *chosen,
                               js_figures *figures) {
    js_text names = {0};
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        if (chosen[i] && (input & ~parts[i].traits)) {
            js_text_printf(&names, "%s%s", names.length > 0 ? ", " : "", parts[i].name);
        }
    }
    if (names.length > 0) {
        js_figures_note(figures, "these parts do not use your %s: %s", name, names.data);
    }
    js_text_destroy(&names);
}

static void note_unused_flags(const js_bench *bench, const js_arguments *arguments,
                              const bool *chosen) {
    static const js_flag workload_flags[] = {JS_WORKLOAD_FLAGS};
    unsigned given =
        js_evaluation_flags_name_policies(arguments) || js_argument_value(arguments, "--routing")
            ? POLICIES
            : 0;
    for (size_t i = 0; i < JS_COUNT(workload_flags); i++) {
        const char *name = workload_flags[i].name;
        if (js_argument_value(arguments, name) && strcmp(name, "--seed") != 0) {
            given |= strstr(name, "replication") ? REPLICATIONS : WORKLOAD;
        }
    }
    given |= bench->rollouts.futures > 0 ? ROLLOUTS : 0;
    note_parts_without(given & POLICIES, "policies", chosen, bench->figures);
    note_parts_without(given & WORKLOAD, "workload", chosen, bench->figures);
    note_parts_without(given & REPLICATIONS, "replications", chosen, bench->figures);
    note_parts_without(given & ROLLOUTS, "rollouts", chosen, bench->figures);
}

/* With its own code, an export would be the same on both engines. */
static void use_formulas(js_policy_set *policies, js_figures *figures) {
    for (size_t i = 0; i < policies->count; i++) {
        if (policies->policies[i].ready) {
            policies->policies[i].ready = NULL;
            js_figures_note(figures,
                            "an export is timed by its formulas, as each engine runs them");
        }
    }
}

static void announce(const js_bench *bench) {
    js_jit_host host = js_jit_describe_host();
    fprintf(stderr,
            "Policies: %zu. %s: %zu. CPU: %s. LLVM %s. Ahead of time: %s%s.\n"
            "Each figure is the median (least-most) of %zu. Times are processor times, except "
            "with several threads or ranks.\n",
            bench->front->count,
            js_workload_has_files(bench->workload) ? "Files and scenarios" : "Scenarios",
            bench->workload->count, host.cpu, host.llvm_version,
            bench->compiler ? bench->compiler : "left out, for lack of a C compiler",
            bench->compiler ? " -O3 -march=native" : "", bench->repeats);
}

static void warn_if_busy(const bool *chosen, const double *free_shares) {
    js_text list = {0};
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        if (chosen[i] && free_shares[i] < JS_QUIET_SHARE) {
            js_text_printf(&list, "%s%.0f %% for '%s'", list.length > 0 ? ", " : "",
                           100 * free_shares[i], parts[i].name);
        }
    }
    if (list.length > 0) {
        fprintf(stderr,
                "warning: the machine is busy. Of the processors' time, other programs left %s. "
                "Times on the clock, such as the gain from threads, are then wrong, and processor "
                "times may be somewhat high\n",
                list.data);
    }
    js_text_destroy(&list);
}

static bool print_results(js_figures *figures, const bool *chosen, const double *free_shares,
                          const js_common *common, js_error *error) {
    js_figures_add(figures, "memory", "this benchmark", "peak MB", js_peak_megabytes());
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        if (chosen[i]) {
            js_figures_add(figures, "processor time that other programs left", parts[i].name, "%",
                           100 * free_shares[i]);
        }
    }
    js_text text = {0};
    js_figures_write(figures, common->format, &text);
    if (!js_print_text(stdout, &text, error)) {
        return false;
    }
    if (!common->quiet) {
        js_print_notes(&figures->notes);
    }
    warn_if_busy(chosen, free_shares);
    return true;
}

static bool run_parts(const js_bench *bench, const bool *chosen, const js_common *common,
                      js_error *error) {
    if (!common->quiet) {
        announce(bench);
        js_print_notes(&bench->figures->notes);
    }
    js_progress progress = js_progress_start(common->quiet);
    double free_shares[JS_COUNT(parts)] = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < JS_COUNT(parts); i++) {
        if (chosen[i]) {
            js_progress_show(&progress, true, "measuring: %s", parts[i].name);
            js_load_watch watch = js_load_watch_start(bench->threads);
            ok = parts[i].run(bench, error) && js_load_watch_share(watch, &free_shares[i], error);
        }
    }
    js_progress_end(&progress);
    return ok && print_results(bench->figures, chosen, free_shares, common, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    if (js_argument_value(arguments, "--engine")) {
        return JS_FAIL_INPUT(error, "bench always runs both engines; leave out --engine");
    }
    js_evaluation_request request = {0};
    js_figures figures = {0};
    js_bench bench = {.front = &request.policies.all,
                      .workload = &request.workload,
                      .repeats = 5,
                      .threads = common->evaluator.threads,
                      .seed = common->evaluator.seed,
                      .figures = &figures};
    bool chosen[JS_COUNT(parts)];
    bool ok = js_argument_whole(arguments, "--repeats", 1, JS_MAX_REPEATS, &bench.repeats, error) &&
              choose_parts(arguments, chosen, error) &&
              choose_compiler(arguments, &bench.compiler, error) &&
              js_evaluation_flags_read(&request, arguments, js_standard_front, error);
    if (ok) {
        bench.replications = request.evaluation.replications;
        bench.first_replication = request.evaluation.first_replication;
        bench.rollouts = request.rollouts.settings;
        use_formulas(&request.policies.all, &figures);
        note_unused_flags(&bench, arguments, chosen);
        ok = run_parts(&bench, chosen, common, error);
    }
    js_figures_destroy(&figures);
    js_evaluation_request_destroy(&request);
    return ok;
}

static void list_parts(js_text *text) {
    js_text_add(
        text, "\nWithout flags for policies, it takes 50 evolved ones that are built in. Without\n"
              "--replications, 'evaluation' takes 1 and 10, and 'threads' takes 4.\n"
              "\nParts (* runs only when asked for):\n");
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        js_text_printf(text, "  %-11s%c %s\n", parts[i].name,
                       (parts[i].traits & BY_DEFAULT) ? ' ' : '*', parts[i].meaning);
    }
}

static const js_flag flags[] = {
    {"--only", "PART", "run just this part", true},
    {"--repeats", "N", "of each measurement (5)", false},
    {"--cc", "PROGRAM", "the C compiler for the ahead-of-time limit (clang, or else cc)", false},
    JS_EVALUATION_FLAGS,
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_bench_command = {
    .name = "bench",
    .summary = "Time the interpreter, the JIT and a C compiler's code side by side",
    .usage = "[FRONT.json[:ID]] [--only PART]... [--repeats N] [--format table|csv|json]",
    .examples = "  jitshop bench --only dispatch --repeats 1\n"
                "  jitshop bench --only code --repeats 1 --format json\n"
                "  jitshop bench --only evaluation --repeats 1 --front runs/first/front.json\n"
                "  jitshop generate 10-m-U-4-90-3 --jobs 200 > jobs.csv\n"
                "  jitshop bench --only evaluation --instance jobs.csv --jsr SPT --mar EFT "
                "--routing pull\n",
    .positional_flag = "--policy",
    .flags = flags,
    .more_help = list_parts,
    .run = run,
};

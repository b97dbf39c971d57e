#include "base/memory.h"
#include "base/number.h"
#include "base/usage.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "evo/front.h"
#include "evo/train.h"
#include "io/front_file.h"
#include "io/scenario_list.h"
#include "study/comparison.h"

typedef struct {
    js_common common;
    js_workload workload;
    js_run_limits limits;
    js_comparison policies; /* the user's, then the benchmarks if they were asked for */
    js_evaluation evaluation;
} job;

static bool read_workload(js_workload *workload, js_run_limits *limits,
                          const js_arguments *arguments, js_error *error) {
    bool ok = js_argument_whole(arguments, "--warmup-jobs", 0, JS_MAX_RUN_JOBS,
                                &limits->warmup_jobs, error) &&
              js_argument_whole(arguments, "--measured-jobs", 1, JS_MAX_RUN_JOBS,
                                &limits->measured_jobs, error) &&
              js_argument_whole(arguments, "--max-jobs-in-shop", 0, JS_MAX_CANDIDATES,
                                &limits->max_jobs_in_shop, error) &&
              js_argument_whole(arguments, "--max-arrivals", 0, JS_MAX_CANDIDATES,
                                &limits->max_arrivals, error);
    size_t cursor = 0;
    const char *choice = NULL;
    while (ok && (choice = js_argument_next(arguments, "--scenarios", &cursor))) {
        ok = js_workload_add_scenarios(workload, choice, error);
    }
    return ok && js_instance_flags_read(workload, arguments, error) &&
           (workload->count > 0 || js_workload_add_scenarios(workload, "training", error)) &&
           js_workload_override_limits(workload, limits, error);
}

static bool read_policies(job *j, const js_arguments *arguments, js_error *error) {
    js_policy_set *all = &j->policies.all;
    const char *front = js_argument_value(arguments, "--front");
    if ((front && !js_front_read(all, front, error)) ||
        (js_policy_flags_given(arguments) &&
         !js_policy_flags_read(all, arguments, &j->workload, error))) {
        return false;
    }
    j->policies.front_count = all->count;
    if (js_argument_value(arguments, "--benchmarks")) {
        return js_policy_set_add_benchmarks(all, error);
    }
    return all->count > 0 ||
           JS_FAIL_INPUT(error, "evaluate needs policies: --front FILE, --benchmarks, "
                                "--policy FRONT.json, or --jsr NAME --mar NAME");
}

static void show_progress(void *context, double share) {
    js_progress *progress = context;
    double elapsed = js_seconds() - progress->started;
    if (elapsed > 1 && (share < 1 || progress->line_open)) {
        js_progress_show(progress, share >= 1, "evaluating: %3.0f %%, %s left", 100 * share,
                         js_format_duration(elapsed * (1 - share) / share).text);
    }
}

static bool score_policies(job *j, bool per_scenario, js_error *error) {
    js_policy_set *all = &j->policies.all;
    js_evaluation *evaluation = &j->evaluation;
    if (per_scenario) {
        evaluation->source_scores = js_array(all->count * j->workload.count, sizeof(js_score));
        if (!evaluation->source_scores) {
            return js_out_of_memory(error);
        }
    }
    js_progress progress = js_progress_start(j->common.quiet);
    evaluation->policies = all->policies;
    evaluation->count = all->count;
    evaluation->scores = all->scores;
    js_evaluation watched = *evaluation;
    watched.progress = show_progress;
    watched.progress_context = &progress;
    js_evaluator *evaluator = js_evaluator_create(&j->workload, j->common.evaluator, error);
    bool ok = evaluator && js_evaluate(evaluator, &watched, error);
    js_evaluator_destroy(evaluator);
    js_progress_end(&progress);
    return ok;
}

static bool print_scores(const job *j, js_error *error) {
    const js_policy_set *all = &j->policies.all;
    const js_score *by_source = j->evaluation.source_scores;
    size_t rows_each = by_source ? j->workload.count : 1;
    js_table table = {0};
    for (size_t row = 0; row < all->count * rows_each; row++) {
        js_table_add_text(&table, "id", all->ids[row / rows_each]);
        js_table_add_score(&table, by_source ? &by_source[row] : &all->scores[row]);
        if (by_source) {
            js_table_add_text(&table, "scenario", j->workload.sources[row % rows_each].name);
        }
        js_table_add_count(&table, "nodes", js_policy_size(&all->policies[row / rows_each]));
        js_table_end_row(&table);
    }
    if (!js_print_table(stdout, &table, j->common.format, "policies", error)) {
        return false;
    }
    js_coverage coverage = js_comparison_coverage(&j->policies);
    if (!j->common.quiet && coverage.unstable + coverage.unstable_in_front > 0) {
        fprintf(stderr, "note: unstable means that some run passed --max-jobs-in-shop (50 a "
                        "machine by default) or --max-arrivals (10 times its jobs)\n");
    }
    if (!j->common.quiet && j->policies.front_count > 0 && coverage.benchmarks > 0) {
        js_text note = {0};
        js_coverage_describe(coverage, &note);
        return js_print_text(stderr, &note, error);
    }
    return true;
}

static bool run(const js_arguments *arguments, js_error *error) {
    job j = {.limits = JS_NO_LIMIT_OVERRIDES, .evaluation = {.replications = 10}};
    bool ok = js_common_read(&j.common, arguments, error) &&
              js_argument_whole(arguments, "--replications", 1, JS_FIRST_TRAINING_REPLICATION,
                                &j.evaluation.replications, error) &&
              js_argument_whole(arguments, "--first-replication", 0, JS_MAX_WHOLE,
                                &j.evaluation.first_replication, error) &&
              read_workload(&j.workload, &j.limits, arguments, error) &&
              read_policies(&j, arguments, error);
    if (ok && !j.common.quiet) {
        js_note_workload(&j.workload, &j.limits,
                         js_argument_value(arguments, "--replications") != NULL);
    }
    ok = ok && score_policies(&j, js_argument_value(arguments, "--per-scenario") != NULL, error) &&
         print_scores(&j, error);
    free(j.evaluation.source_scores);
    js_policy_set_destroy(&j.policies.all);
    js_workload_destroy(&j.workload);
    return ok;
}

static const js_flag flags[] = {
    {"--front", "FILE", "every policy of a front", false},
    {"--benchmarks", NULL, "the 320 pairs of named rules; goes with the others too", false},
    JS_POLICY_FLAGS,
    {"--scenarios", "CHOICE", "training (default), test, a name or a JSON file", true},
    {"--instance", "FILE", "a CSV file of jobs", true},
    {"--replications", "N", "instances of each scenario (10)", false},
    {"--seed", "N", "which instances; all policies meet the same ones (1)", false},
    {"--first-replication", "N", "where to start; training uses 1000000 and up (0)", false},
    {"--per-scenario", NULL, "a row for each policy and scenario", false},
    {"--warmup-jobs", "N", "jobs before the measured ones (the scenario's)", false},
    {"--measured-jobs", "N", "jobs that count (the scenario's)", false},
    {"--max-jobs-in-shop", "N", "more is unstable (the scenario's)", false},
    {"--max-arrivals", "N", "a run that needs this many is unstable (the scenario's)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_evaluate_command = {
    .name = "evaluate",
    .summary = "Score policies on scenarios or instances",
    .usage = "(--front FILE | --benchmarks | --policy FRONT.json[:ID] | --jsr NAME --mar NAME)",
    .examples =
        "  jitshop evaluate --jsr 2PT+WINQ+NPT --mar WQT --per-scenario\n"
        "  jitshop evaluate --front runs/first/front.json --scenarios test --replications 2\n"
        "  jitshop evaluate --benchmarks --instance examples/jobs.csv --format csv\n",
    .flags = flags,
    .run = run,
};

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "cli/rollout_flags.h"
#include "front/front_file.h"
#include "front/table_cells.h"
#include "notes/policy_notes.h"
#include "notes/workload_notes.h"
#include "study/comparison.h"

typedef struct {
    const js_common *common;
    js_workload workload;
    js_run_limits limits;
    js_comparison policies; /* the user's, then the benchmarks if they were asked for */
    js_evaluation evaluation;
    js_rollout_request rollouts;
} job;

static bool read_policies(job *j, const js_arguments *arguments, js_error *error) {
    js_policy_set *all = &j->policies.all;
    const char *front = js_argument_value(arguments, "--front");
    if ((front &&
         !(js_front_read(all, front, error) && js_check_stored_routing(all, arguments, error))) ||
        (js_policy_flags_given(arguments) &&
         !js_policy_flags_read(all, arguments, &j->workload, error))) {
        return false;
    }
    j->policies.front_count = all->count;
    if (js_argument_value(arguments, "--benchmarks")) {
        js_routing routing;
        return js_routing_flag_read(&routing, arguments, error) &&
               js_policy_set_add_benchmarks(all, js_workload_rule_range(&j->workload), routing,
                                            error);
    }
    return all->count > 0 ||
           JS_FAIL_INPUT(error, "evaluate needs policies: --front FILE, --benchmarks, "
                                "--policy FRONT.json, or --jsr NAME --mar NAME");
}

static bool print_scores(const job *j, js_error *error) {
    const js_policy_set *all = &j->policies.all;
    const js_score *by_source = j->policies.source_scores;
    size_t rows_each = by_source ? j->workload.count : 1;
    js_table table = {0};
    for (size_t row = 0; row < all->count * rows_each; row++) {
        js_table_add_text(&table, "id", all->ids[row / rows_each]);
        const js_score *score = by_source ? &by_source[row] : &all->scores[row];
        js_table_add_score(&table, score, JS_PAPER_OBJECTIVES);
        if (by_source) {
            js_table_add_text(&table, "scenario", j->workload.sources[row % rows_each].name);
        }
        js_table_add_count(&table, "nodes", js_policy_size(&all->policies[row / rows_each]));
        js_table_add_score(&table, score, all->objectives & ~(js_objective_set)JS_PAPER_OBJECTIVES);
        js_table_end_row(&table);
    }
    if (!js_print_table(stdout, &table, j->common->format, "policies", error)) {
        return false;
    }
    js_coverage coverage = js_comparison_coverage(&j->policies);
    if (!j->common->quiet) {
        js_text notes = {0};
        js_note_unstable(all, &notes);
        js_print_notes(&notes);
    }
    if (!j->common->quiet && j->policies.front_count > 0 && coverage.benchmarks > 0) {
        js_text note = {0};
        js_coverage_describe(coverage, &note);
        return js_print_text(stderr, &note, error);
    }
    return true;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    job j = {.common = common, .limits = JS_NO_LIMIT_OVERRIDES, .evaluation = {.replications = 10}};
    bool ok = js_replication_flags_read(&j.evaluation, arguments, error) &&
              js_workload_flags_read(&j.workload, &j.limits, arguments, error) &&
              read_policies(&j, arguments, error) &&
              js_rollout_flags_read(&j.rollouts, arguments, &j.policies.all, &j.workload, error) &&
              js_objectives_flag_read(&j.policies.all.objectives, arguments, error);
    if (ok) {
        js_print_event_order_warning(&j.policies.all, &j.workload);
    }
    if (ok && !common->quiet) {
        js_text notes = {0};
        js_note_workload(&j.workload, &j.limits,
                         js_argument_value(arguments, "--replications") != NULL, &notes);
        if (j.policies.all.count == j.policies.front_count) {
            js_note_policies_on(&j.workload, &j.policies.all, &notes);
        }
        js_print_notes(&notes);
    }
    js_common scoring = *common;
    scoring.evaluator.rollouts = j.rollouts.settings;
    ok = ok &&
         js_score_with_progress(&j.policies, &j.workload, &scoring, j.evaluation,
                                js_argument_value(arguments, "--per-scenario") != NULL, error) &&
         print_scores(&j, error);
    if (ok && !common->quiet) {
        js_print_rollout_counts(&j.rollouts);
    }
    js_rollout_request_destroy(&j.rollouts);
    js_comparison_destroy(&j.policies);
    js_workload_destroy(&j.workload);
    return ok;
}

static const js_flag flags[] = {
    {"--front", "FILE", "every policy of a front", false},
    {"--benchmarks", NULL, "all pairs of classic rules; goes with the others too", false},
    JS_POLICY_FLAGS,
    JS_WORKLOAD_FLAGS,
    JS_ROLLOUT_FLAGS,
    {"--per-scenario", NULL, "a row for each policy and scenario", false},
    {"--objectives", "NAME,...", "further columns, and what dominance counts (the front's)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_evaluate_command = {
    .name = "evaluate",
    .summary = "Score policies on scenarios or instances",
    .usage = "(FRONT.json[:ID] | --front FILE | --benchmarks | --jsr NAME --mar NAME)",
    .examples =
        "  jitshop evaluate --jsr 2PT+WINQ+NPT --mar WQT --per-scenario\n"
        "  jitshop evaluate --front runs/first/front.json --scenarios test --replications 2\n"
        "  jitshop generate 10-m-U-4-90-3 --jobs 200 > jobs.csv\n"
        "  jitshop evaluate --benchmarks --instance jobs.csv --format csv\n",
    .positional_flag = "--policy",
    .flags = flags,
    .run = run,
};

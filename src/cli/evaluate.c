#include "cli/commands.h"
#include "cli/console.h"
#include "cli/evaluation_flags.h"
#include "cli/notes.h"
#include "front/table_cells.h"
#include "notes/policy_notes.h"

static bool print_scores(const js_evaluation_request *r, const js_common *common, js_error *error) {
    const js_policy_set *all = &r->policies.all;
    const js_score *by_source = r->policies.source_scores;
    size_t rows_each = by_source ? r->workload.count : 1;
    js_table table = {0};
    for (size_t row = 0; row < all->count * rows_each; row++) {
        js_table_add_text(&table, "id", all->ids[row / rows_each]);
        const js_score *score = by_source ? &by_source[row] : &all->scores[row];
        js_table_add_score(&table, score, JS_PAPER_OBJECTIVES);
        if (by_source) {
            js_table_add_text(&table, "scenario", r->workload.sources[row % rows_each].name);
        }
        js_table_add_count(&table, "nodes", js_policy_size(&all->policies[row / rows_each]));
        js_table_add_score(&table, score, all->objectives & ~(js_objective_set)JS_PAPER_OBJECTIVES);
        js_table_end_row(&table);
    }
    if (!js_print_table(stdout, &table, common->format, "policies", error)) {
        return false;
    }
    js_coverage coverage = js_comparison_coverage(&r->policies);
    if (!common->quiet) {
        js_text notes = {0};
        js_note_unstable(all, &notes);
        js_print_notes(&notes);
    }
    if (!common->quiet && r->policies.front_count > 0 && coverage.benchmarks > 0) {
        js_text note = {0};
        js_coverage_describe(coverage, &note);
        return js_print_text(stderr, &note, error);
    }
    return true;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    js_evaluation_request r = {.evaluation = {.replications = 10}};
    bool ok = js_evaluation_flags_read(&r, arguments, NULL, error);
    js_common scoring = *common;
    scoring.evaluator.rollouts = r.rollouts.settings;
    ok = ok &&
         js_score_with_progress(&r.policies, &r.workload, &scoring, r.evaluation,
                                js_argument_value(arguments, "--per-scenario") != NULL, error) &&
         print_scores(&r, common, error);
    if (ok && !common->quiet) {
        js_print_rollout_counts(&r.rollouts);
    }
    js_evaluation_request_destroy(&r);
    return ok;
}

static const js_flag flags[] = {
    JS_EVALUATION_FLAGS,
    JS_REPLANNING_FLAGS,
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

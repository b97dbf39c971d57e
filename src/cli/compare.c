#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "cli/result_folder.h"
#include "front/front.h"
#include "front/front_file.h"
#include "front/score_points.h"
#include "notes/workload_notes.h"
#include "problem/workload/scenario_list.h"
#include "study/comparison_tables.h"
#include "study/study_notes.h"
#include "train/training.h"

#include <stdint.h>

#define NOT_PICKED SIZE_MAX

typedef struct {
    const js_common *common;
    js_workload workload;
    js_run_limits limits;
    js_evaluation request;
    js_policy_set front;
    js_comparison comparison;
    js_findings findings;
    size_t shown_table; /* JS_COMPARISON_TABLE_COUNT for the usual ones */
} job;

static bool read_pick(job *j, const char *setting, js_error *error) {
    js_text key = {0};
    const char *choice = js_argument_split("--pick", setting, &key, error);
    size_t objective = js_objective_find(js_text_string(&key));
    bool ok = choice && (js_has_objective(j->comparison.all.objectives, objective) ||
                         JS_FAIL_INPUT(error,
                                       "--pick: '%.64s' is not one of the objectives that "
                                       "are compared",
                                       js_text_string(&key)));
    js_text_destroy(&key);
    return ok && (js_front_choose(&j->front, choice, &j->findings.picks[objective], error) ||
                  JS_FAIL_WITHIN(error, "--pick"));
}

/* For objectives that the front has no stored values of. */
static bool score_on_training_scenarios(job *j, js_error *error) {
    js_workload training = {0};
    js_evaluation evaluation = {.policies = j->front.policies,
                                .count = j->front.count,
                                .first_replication = JS_FIRST_TRAINING_REPLICATION,
                                .replications = 1,
                                .scores = j->front.scores};
    bool ok = js_workload_add_scenarios(&training, "training", error) &&
              js_evaluate_once(&training, j->common->evaluator, &evaluation, error);
    js_workload_destroy(&training);
    if (ok && !j->common->quiet) {
        js_text notes = {0};
        js_note_stand_in_scores(&j->front, &notes);
        js_print_notes(&notes);
    }
    return ok;
}

/* Returns whether any objective is still without its policy. */
static bool pick_best(job *j, js_objective_set known) {
    bool open = false;
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        size_t *pick = &j->findings.picks[k];
        if (*pick == NOT_PICKED && js_has_objective(known, k)) {
            *pick = js_least_score(j->front.scores, j->front.count, k);
        }
        open = open || (*pick == NOT_PICKED && js_has_objective(j->comparison.all.objectives, k));
    }
    return open;
}

/* Always beforehand: picking by the results would flatter the front. */
static bool pick_policies(job *j, const js_arguments *arguments, js_error *error) {
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        j->findings.picks[k] = NOT_PICKED;
    }
    bool ok = true;
    size_t cursor = 0;
    for (const char *setting = NULL;
         ok && (setting = js_argument_next(arguments, "--pick", &cursor));) {
        ok = read_pick(j, setting, error);
    }
    if (ok && pick_best(j, js_front_is_scored(&j->front) ? j->front.objectives : 0)) {
        ok = score_on_training_scenarios(j, error);
        pick_best(j, j->comparison.all.objectives);
    }
    return ok;
}

static bool read_job(job *j, const js_arguments *arguments, js_error *error) {
    const char *path = js_argument_value(arguments, "--front");
    js_policy_set *all = &j->comparison.all;
    if (!js_replication_flags_read(&j->request, arguments, error) ||
        !js_argument_choice(arguments, "--table", js_comparison_table_names,
                            JS_COMPARISON_TABLE_COUNT, &j->shown_table, error) ||
        !(path ||
          JS_FAIL_INPUT(error, "compare needs --front FILE, such as examples/front.json")) ||
        !js_front_read(&j->front, path, error)) {
        return false;
    }
    all->objectives = j->front.objectives;
    j->comparison.front_count = j->front.count;
    j->findings = (js_findings){.comparison = &j->comparison, .workload = &j->workload};
    js_routing routing;
    return js_routing_flag_read(&routing, arguments, error) &&
           js_objectives_flag_read(&all->objectives, arguments, error) &&
           js_workload_flags_read(&j->workload, &j->limits, arguments, error) &&
           js_policy_set_append(all, &j->front, 0, j->front.count, error) &&
           js_policy_set_add_benchmarks(all, js_workload_rule_range(&j->workload), routing,
                                        error) &&
           pick_policies(j, arguments, error);
}

static bool score(job *j, const js_arguments *arguments, js_error *error) {
    if (!j->common->quiet) {
        js_text notes = {0};
        js_note_workload(&j->workload, &j->limits,
                         js_argument_value(arguments, "--replications") != NULL, &notes);
        js_print_notes(&notes);
    }
    return js_score_with_progress(&j->comparison, &j->workload, j->common, j->request, true, error);
}

static bool save_tables(const job *j, const js_folder *folder, js_error *error) {
    bool ok = true;
    for (js_comparison_table i = 0; ok && i < JS_COMPARISON_TABLE_COUNT; i++) {
        js_table table = {0};
        ok = js_comparison_tabulate(&j->findings, i, &table, error) &&
             js_table_save(&table, folder, js_comparison_table_names[i], error);
        js_table_destroy(&table);
    }
    return ok;
}

/* With a title, a table that has no rows is left out. */
static bool print_table(const job *j, js_comparison_table which, const char *title,
                        js_error *error) {
    js_table table = {0};
    js_text text = {0};
    bool ok = js_comparison_tabulate(&j->findings, which, &table, error);
    if (ok && table.row_count > 0) {
        js_text_add(&text, title ? title : "");
    }
    if (ok && !title && !j->common->quiet) {
        js_text notes = {0};
        js_note_main_effects(&table, &notes);
        js_print_notes(&notes);
    }
    if (ok && (table.row_count > 0 || j->common->format == JS_FORMAT_JSON)) {
        js_table_write(&table, j->common->format, js_comparison_table_names[which], &text);
    }
    js_table_destroy(&table);
    return ok && js_print_text(stdout, &text, error);
}

static bool print_findings(const job *j, js_error *error) {
    bool chosen = j->shown_table < JS_COMPARISON_TABLE_COUNT;
    bool ok = true;
    if (chosen || j->common->format != JS_FORMAT_TABLE) {
        ok = print_table(j, chosen ? (js_comparison_table)j->shown_table : JS_TABLE_DOMINANCE, NULL,
                         error);
    } else {
        ok = print_table(j, JS_TABLE_DOMINANCE,
                         "The front (P) against the classic policies (B), in percent; --help has "
                         "the legend:\n",
                         error) &&
             print_table(j, JS_TABLE_EFFECTS, "\nMain effects, in percentage points:\n", error) &&
             print_table(j, JS_TABLE_WINS,
                         "\nOne policy for each objective, against each scenario's best classic "
                         "policy:\n",
                         error);
    }
    if (!ok || j->common->quiet) {
        return ok;
    }
    js_text text = {0};
    js_text_add(&text, "\n");
    ok = js_findings_describe(&j->findings, &text, error) && js_print_text(stderr, &text, error);
    js_text_destroy(&text);
    return ok;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    job j = {.common = common,
             .limits = JS_NO_LIMIT_OVERRIDES,
             .request = {.replications = 10},
             .shown_table = JS_COMPARISON_TABLE_COUNT};
    js_folder folder = {0};
    bool ok =
        read_job(&j, arguments, error) &&
        js_result_folder_open(&folder, arguments, js_comparison_table_names,
                              JS_COMPARISON_TABLE_COUNT, error) &&
        score(&j, arguments, error) && (!folder.path || save_tables(&j, &folder, error)) &&
        print_findings(&j, error) &&
        (!folder.path || js_leave_report(&folder, JS_REPORT_ALL, NULL, arguments, common, error));
    if (ok && !folder.path && !common->quiet) {
        fprintf(stderr, "With --out DIR, it also saves every table, and a report with pictures.\n");
    }
    js_result_folder_close(&folder, ok && !common->quiet);
    js_comparison_destroy(&j.comparison);
    js_policy_set_destroy(&j.front);
    js_workload_destroy(&j.workload);
    return ok;
}

static void explain_columns(js_text *text) {
    js_text_add(
        text,
        "\nColumns, for the front P and the classic policies B:\n"
        "  pairs_d, _nd, _de        pairs in which P's dominates, neither does, or B's does\n"
        "  total_d, _nd, _de        of P: dominates one and loses to none, neither, loses to one\n"
        "  beat_all                 of P: dominates all of B\n"
        "  c_pb, c_pb_stable        of B, or of its stable ones: dominated by one of P\n"
        "  c_bp                     of P: dominated by one of B\n"
        "  unstable_b, unstable_p   counts; any stable policy dominates an unstable one\n"
        "  rd, ard                  (best of B - policy) / policy; its mean over the scenarios\n"
        "\nTables: dominance, overall, effects, deviation, wins, means, scores\n");
}

static const js_flag flags[] = {
    {"--front", "FILE", "the policies to compare", false},
    {"--routing", "push|pull", "that of the classic policies (push)", false},
    JS_WORKLOAD_FLAGS,
    {"--objectives", "NAME,...", "what to compare by (the front's)", false},
    {"--pick", "OBJECTIVE=ID", "the policy for an objective (its best in training)", true},
    {"--table", "NAME", "print just this table (dominance, for CSV and JSON)", false},
    JS_RESULT_FLAGS,
    JS_REPORT_FLAG,
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_compare_command = {
    .name = "compare",
    .summary = "Compare a front with the classic policies, scenario by scenario",
    .usage = "--front FILE [--scenarios CHOICE] [--replications N] [--out DIR]",
    .examples =
        "  jitshop compare --front runs/first/front.json --replications 2 --out runs/compared\n"
        "  jitshop compare --front runs/first/front.json --scenarios 20-m-U-3-95-2 "
        "--replications 2\n",
    .flags = flags,
    .more_help = explain_columns,
    .shares_work = true,
    .run = run,
};

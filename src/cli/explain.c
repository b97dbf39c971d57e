#include "base/file.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/explain_report.h"
#include "cli/notes.h"
#include "explain/notation.h"
#include "explain/simplify.h"
#include "front/front_file.h"
#include "notes/explanation_notes.h"
#include "rule/print.h"

#include <string.h>

typedef enum { INFIX, LATEX, DOT, WHOLE_REPORT } notation;

typedef struct {
    const js_common *common;
    js_workload workload;
    js_explain_settings settings;
    size_t notation;
    double percent;
    const char *out;
    js_explanation found;
} job;

static bool read_pruning(job *j, const js_arguments *arguments, js_error *error) {
    j->found.is_pruned = js_argument_value(arguments, "--prune") != NULL;
    if (!js_argument_percent(arguments, "--prune", 1000, &j->percent, error)) {
        return false;
    }
    j->out = js_argument_value(arguments, "--out");
    if (j->out && !j->found.is_pruned) {
        return JS_FAIL_INPUT(error, "--out saves the pruned policy, so it goes with --prune");
    }
    if (!js_check_spares_inputs(arguments, "--out", j->out, error)) {
        return false;
    }
    return !j->out || !js_file_exists(j->out) || js_argument_value(arguments, "--overwrite") ||
           JS_FAIL_INPUT(error, "%s is there already; choose another --out, or add --overwrite",
                         j->out);
}

static bool read_job(job *j, const js_arguments *arguments, js_error *error) {
    static const char *const notations[] = {[INFIX] = "infix", [LATEX] = "latex", [DOT] = "dot"};
    js_run_limits limits = JS_NO_LIMIT_OVERRIDES;
    js_evaluation runs = {.replications = 10};
    bool ok = js_argument_choice(arguments, "--formula", notations, JS_COUNT(notations),
                                 &j->notation, error) &&
              (j->notation == WHOLE_REPORT || j->common->format == JS_FORMAT_TABLE ||
               JS_FAIL_INPUT(error, "--formula prints just the formulas; leave out --format")) &&
              read_pruning(j, arguments, error) &&
              js_replication_flags_read(&runs, arguments, error) &&
              js_workload_flags_read(&j->workload, &limits, arguments, error) &&
              js_policy_flags_read(&j->found.chosen, arguments, &j->workload, error) &&
              js_objectives_flag_read(&j->found.chosen.objectives, arguments, error);
    j->settings = (js_explain_settings){&j->workload, j->common->evaluator, runs.first_replication,
                                        .replications = runs.replications};
    return ok;
}

static void print_notes(const job *j, const js_arguments *arguments) {
    js_text notes = {0};
    if (!js_argument_value(arguments, "--scenarios") &&
        !js_argument_value(arguments, "--instance")) {
        js_note_default_workload(&j->workload, &j->found.chosen, &notes);
    }
    if (j->found.is_pruned) {
        js_note_pruning(&j->workload, &notes);
    }
    js_print_notes(&notes);
}

static void show_size(void *context, size_t nodes) {
    js_progress_show(context, false, "pruning: %zu nodes left", nodes);
}

static bool prune(job *j, const js_decision_log *logs, js_error *error) {
    js_progress progress = js_progress_start(j->common->quiet);
    js_prune_request request = {&j->settings, logs,      j->found.chosen.objectives,
                                j->percent,   show_size, &progress};
    bool ok = js_prune(&j->found.pruned, &j->found.simple, &request, error);
    js_progress_end(&progress);
    return ok;
}

static bool examine(job *j, js_error *error) {
    js_explanation *found = &j->found;
    js_decision_log logs[JS_RULE_KIND_COUNT] = {0};
    size_t unstable = 0;
    bool ok = js_log_decisions(logs, &found->simple, &j->settings, &unstable, error);
    if (ok && !j->common->quiet) {
        js_text warnings = {0};
        js_warn_about_unstable_runs(unstable, &warnings);
        js_print_warnings(&warnings);
    }
    for (size_t kind = 0; ok && kind < JS_RULE_KIND_COUNT; kind++) {
        ok = js_rule_profile(&found->profiles[kind], &found->simple.rules[kind], &logs[kind],
                             js_workload_rule_range(&j->workload), error);
    }
    ok = ok && (!found->is_pruned || prune(j, logs, error));
    js_decision_log_destroy(&logs[JS_JSR]);
    js_decision_log_destroy(&logs[JS_MAR]);
    return ok;
}

static bool save_pruned(const job *j, js_error *error) {
    const js_explanation *found = &j->found;
    js_policy_set front = {.objectives = found->chosen.objectives,
                           .trained_on = js_workload_describe(&j->workload)};

    js_text id = {0};
    js_text text = {0};
    js_text_printf(&id, "%s-pruned", found->chosen.ids[0]);
    bool ok = js_text_check(&id, error) &&
              js_policy_set_add(&front, id.data, &found->pruned.policy, found->pruned.after, error);
    js_front_write_json(&front, &text);
    ok = ok && js_file_write(j->out, &text, error);
    js_text_destroy(&id);
    js_text_destroy(&text);
    js_policy_set_destroy(&front);
    return ok;
}

static bool print(const job *j, const js_policy *final, js_error *error) {
    js_text text = {0};
    if (j->notation == WHOLE_REPORT) {
        js_explanation_write(&j->found, j->common->format, &text);
    } else if (j->notation == LATEX) {
        js_policy_write_latex(final, &text);
    } else if (j->notation == DOT) {
        js_policy_write_dot(final, &text);
    }
    for (js_rule_kind kind = 0; j->notation == INFIX && kind < JS_RULE_KIND_COUNT; kind++) {
        js_text_printf(&text, "%s: ", js_rule_kind_name(kind));
        js_rule_show(&final->rules[kind], &text);
        js_text_add(&text, "\n");
    }
    if (j->notation == INFIX && final->routing == JS_PULL) {
        js_text_add(&text, "routing: pull\n");
    }
    return js_print_text(stdout, &text, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    job j = {.common = common, .notation = WHOLE_REPORT};
    js_explanation *found = &j.found;
    bool ok = read_job(&j, arguments, error) &&
              js_policy_simplify(&found->simple, found->chosen.policies, error) &&
              (!j.out || js_folder_create_for(j.out, error));
    if (ok && (j.notation == WHOLE_REPORT || found->is_pruned)) {
        if (!common->quiet) {
            print_notes(&j, arguments);
        }
        ok = examine(&j, error);
    }
    const js_policy *final = found->is_pruned ? &found->pruned.policy : &found->simple;
    ok = ok && print(&j, final, error) && (!j.out || save_pruned(&j, error));
    if (ok && !common->quiet) {
        js_print_policy_warnings(final);
    }
    js_policy_set_destroy(&found->chosen);
    js_policy_destroy(&found->simple);
    js_policy_destroy(&found->pruned.policy);
    js_workload_destroy(&j.workload);
    return ok;
}

static const js_flag flags[] = {
    JS_POLICY_FLAGS,
    {"--formula", "infix|latex|dot", "print just the simplified or pruned formulas", false},
    {"--prune", "PERCENT", "drop subtrees while no objective worsens by more", false},
    {"--objectives", "NAME,...", "those that --prune guards (the front's)", false},
    {"--out", "FILE", "save the pruned policy as a front of one", false},
    {"--overwrite", NULL, "replace that file", false},
    JS_WORKLOAD_FLAGS,
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_explain_command = {
    .name = "explain",
    .summary = "Show what a policy does and what drives it, or make it smaller",
    .usage =
        "(FRONT.json[:ID] | --jsr NAME --mar NAME) [--formula infix|latex|dot] [--prune PERCENT]",
    .examples = "  jitshop explain runs/first/front.json:wt_mean\n"
                "  jitshop explain runs/first/front.json --prune 2 --out small.json\n"
                "  jitshop explain small.json --formula dot > policy.dot\n",
    .positional_flag = "--policy",
    .flags = flags,
    .run = run,
};

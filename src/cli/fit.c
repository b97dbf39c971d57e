#include "problem/scenario/fit.h"

#include "base/file.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/fit_report.h"
#include "cli/notes.h"
#include "eval/replication.h"
#include "problem/scenario/scenario_json.h"
#include "problem/workload/holdout.h"
#include "problem/workload/scenario_list.h"

#include <string.h>

typedef struct {
    const js_common *common;
    const char *out; /* NULL for standard output */
    js_workload history;
    js_policy_set classic;
    js_fit fit;
    js_text text;
    js_fit_findings found;
} job;

static bool read_job(job *j, const js_arguments *arguments, js_error *error) {
    double holdout = 0;
    j->out = js_argument_value(arguments, "--out");
    if (!js_holdout_flag_read(&holdout, arguments, error)) {
        return false;
    }
    if (!js_argument_value(arguments, NULL)) {
        return JS_FAIL_INPUT(error, "fit needs a history: a CSV file of past jobs");
    }
    if (j->out && js_is_instance_input(arguments, j->out)) {
        return JS_FAIL_INPUT(error, "--out %s would overwrite an input", j->out);
    }
    if (j->out && js_file_exists(j->out) && !js_same_file(j->out, "/dev/null") &&
        !js_argument_value(arguments, "--overwrite")) {
        return JS_FAIL_INPUT(error, "%s is there already; choose another --out, or add --overwrite",
                             j->out);
    }
    return js_instance_argument_read(&j->history, arguments, error) &&
           js_workload_hold_back(&j->history, holdout, error) &&
           js_policy_set_add_named(&j->classic, "ATCS", "EFT", JS_PUSH, error);
}

static bool measure_loads(job *j, js_error *error) {
    const js_source *source = j->history.sources;
    const js_instance *history = source->instance;
    js_placement *schedule = js_array(history->operation_count, sizeof *schedule);
    js_run_result result;
    j->found.loads = js_array(history->machine_count, sizeof *j->found.loads);
    bool ok = ((schedule && j->found.loads) || js_out_of_memory(error)) &&
              js_schedule_instance(source, j->classic.policies, j->common->evaluator.engine,
                                   j->common->evaluator.seed, schedule, NULL, &result, error);
    if (ok) {
        js_measure_loads(j->found.loads, history, schedule);
        j->found.on_history = js_score_of(&result.tally);
    }
    free(schedule);
    return ok;
}

/* This runs the very text that is saved. */
static bool try_scenario(job *j, js_error *error) {
    js_workload fitted = {0};
    js_evaluator *evaluator =
        js_text_check(&j->text, error) &&
                js_workload_add_scenario_text(&fitted, "the fitted scenario", j->text.data, error)
            ? js_evaluator_create(&fitted, j->common->evaluator, error)
            : NULL;
    bool ok = evaluator != NULL;
    for (size_t i = 0; ok && i < JS_FIT_CHECKS; i++) {
        js_evaluation request = {.policies = j->classic.policies,
                                 .count = 1,
                                 .first_replication = i,
                                 .replications = 1,
                                 .scores = &j->found.on_scenario[i]};
        ok = js_evaluate(evaluator, &request, error);
    }
    js_evaluator_destroy(evaluator);
    js_workload_destroy(&fitted);
    return ok;
}

static bool fit(job *j, js_error *error) {
    const js_source *source = j->history.sources;
    char name[JS_MAX_SCENARIO_NAME];
    snprintf(name, sizeof name, "fit of %s", basename(source->name));
    bool ok = js_fit_history(&j->fit, source->instance, name, error);
    if (ok) {
        js_scenario_write(&j->fit.scenario, &j->text);
    }
    j->found =
        (js_fit_findings){.history = source->instance, .fit = &j->fit, .policy = j->classic.ids[0]};
    return (ok && measure_loads(j, error) && try_scenario(j, error)) ||
           JS_FAIL_WITHIN(error, "%s", source->name);
}

static bool write_results(job *j, js_error *error) {
    bool ok = j->out ? js_folder_create_for(j->out, error) && js_file_write(j->out, &j->text, error)
                     : js_print_text(stdout, &j->text, error);
    if (ok && (j->out || !j->common->quiet)) {
        ok = js_print_loads(j->out ? stdout : stderr, &j->found, j->common->format, error);
    }
    if (ok && !j->common->quiet) {
        js_describe_fit(&j->found);
    }
    if (ok) {
        js_warn_about_fit(&j->found);
    }
    return ok;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    job j = {.common = common};
    bool ok = read_job(&j, arguments, error);
    if (ok && !common->quiet) {
        js_note_workload(&j.history, &JS_NO_LIMIT_OVERRIDES, false);
    }
    ok = ok && fit(&j, error) && write_results(&j, error);
    free(j.found.loads);
    js_text_destroy(&j.text);
    js_fit_destroy(&j.fit);
    js_policy_set_destroy(&j.classic);
    js_workload_destroy(&j.history);
    return ok;
}

static const js_flag flags[] = {
    {"--out", "FILE", "save the scenario, and print the loads in its place", false},
    {"--overwrite", NULL, "replace that file", false},
    JS_READING_FLAGS,
    {"--holdout", "PERCENT", "leave the latest jobs out (0)", false},
    {"--seed", "N", "for the simulations behind the loads (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_fit_command = {
    .name = "fit",
    .summary = "Turn a history of jobs into a scenario, and show each machine's load",
    .usage = "INSTANCE [--shop FILE] [--out FILE]",
    .examples = "  jitshop generate 10-m-U-4-90-3 --jobs 500 > history.csv\n"
                "  jitshop fit history.csv > scenario.json\n"
                "  echo '{\"transport\": [{\"time\": 5}]}' > shop.json\n"
                "  jitshop fit history.csv --shop shop.json --out fitted.json\n",
    .positional = "INSTANCE",
    .flags = flags,
    .run = run,
};

#include "base/file.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/fit_report.h"
#include "cli/notes.h"
#include "model_check/draft.h"
#include "model_check/findings.h"
#include "model_check/plant_policy.h"
#include "problem/workload/holdout.h"
#include "train/baseline.h"

typedef struct {
    const js_common *common;
    const char *out; /* NULL for standard output */
    const char *draft;
    js_workload history;
    js_policy_set baseline;

    js_fit_findings found;
    js_model_check model;
} job;

static bool check_output(const js_arguments *arguments, const char *flag, js_error *error) {
    const char *path = js_argument_value(arguments, flag);
    if (!js_check_spares_inputs(arguments, flag, path, error)) {
        return false;
    }
    return !path || !js_file_exists(path) || js_same_file(path, "/dev/null") ||
           js_argument_value(arguments, "--overwrite") ||
           JS_FAIL_INPUT(error, "%s is there already; choose another %s, or add --overwrite", path,
                         flag);
}

static bool read_job(job *j, const js_arguments *arguments, js_error *error) {
    double holdout = 0;
    j->out = js_argument_value(arguments, "--out");
    if (!js_holdout_flag_read(&holdout, arguments, error)) {
        return false;
    }
    if (!js_argument_value(arguments, NULL)) {
        return JS_FAIL_INPUT(error, "fit needs a history: a CSV file of past jobs");
    }
    const char *baseline = js_argument_value(arguments, "--baseline");
    j->draft = js_argument_value(arguments, "--draft-shop");
    if (j->out && j->draft && js_same_file(j->out, j->draft)) {
        return JS_FAIL_INPUT(error, "--out and --draft-shop both name %s", j->out);
    }
    return check_output(arguments, "--out", error) &&
           check_output(arguments, "--draft-shop", error) &&
           js_instance_argument_read(&j->history, arguments, true, error) &&
           (!j->draft || js_check_is_booked(j->history.sources, "--draft-shop", error)) &&
           (!baseline || (js_check_is_booked(j->history.sources, "--baseline", error) &&
                          js_baseline_read(&j->baseline, baseline, error))) &&
           js_workload_hold_back(&j->history, holdout, error);
}

static bool draft_shop(const job *j, js_error *error) {
    js_text file = {0};
    js_text notes = {0};
    bool ok = !j->draft ||
              (js_draft_from_bookings(j->history.sources, &file, &notes, error) &&
               js_folder_create_for(j->draft, error) && js_file_write(j->draft, &file, error));
    if (ok && !j->common->quiet) {
        js_print_lines(stderr, "draft", js_text_string(&notes));
    }
    js_text_destroy(&file);
    js_text_destroy(&notes);
    return ok;
}

static bool write_results(job *j, js_error *error) {
    bool ok = j->out ? js_folder_create_for(j->out, error) &&
                           js_file_write(j->out, &j->found.scenario, error)
                     : js_print_text(stdout, &j->found.scenario, error);
    if (ok && (j->out || !j->common->quiet)) {
        ok = js_print_loads(j->out ? stdout : stderr, &j->found, &j->model, j->common->format,
                            error);
    }
    if (ok && !j->common->quiet) {
        js_describe_fit(&j->found);
    }
    bool is_result = j->out && j->common->format == JS_FORMAT_TABLE;
    if (ok && (is_result || !j->common->quiet) && j->model.orders > 0) {
        js_text text = {0};
        js_text_add(&text, "\n");
        js_describe_model_check(&j->model, &text);
        ok = js_print_text(is_result ? stdout : stderr, &text, error);
    }
    ok = ok && draft_shop(j, error);
    if (ok) {
        js_warn_of_mismatch(&j->model, &j->found.warnings);
        js_print_lines(stderr, "warning", js_text_string(&j->found.warnings));
    }
    return ok;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    job j = {.common = common};
    bool ok = read_job(&j, arguments, error);
    if (ok && !common->quiet) {
        js_print_file_notes(&j.history);
    }
    ok = ok && js_fit_and_check(&j.found, j.history.sources, common->evaluator, error) &&
         js_model_check_in_time(&j.model, j.history.sources, &j.baseline, common->evaluator,
                                error) &&
         write_results(&j, error);
    js_model_check_destroy(&j.model);
    js_policy_set_destroy(&j.baseline);
    js_fit_findings_destroy(&j.found);
    js_workload_destroy(&j.history);
    return ok;
}

static const js_flag flags[] = {
    {"--out", "FILE", "save the scenario, and print the loads in its place", false},
    {"--draft-shop", "FILE", "save the shop with the actual times and breakdowns of the bookings",
     false},
    {"--overwrite", NULL, "replace those files", false},
    JS_BASELINE_FLAG,
    JS_READING_FLAGS,
    {"--holdout", "PERCENT", "leave the latest jobs out (0)", false},
    {"--seed", "N", "for the simulations behind the loads (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_fit_command = {
    .name = "fit",
    .summary = "Turn a history of jobs into a scenario, and check the model against its bookings",
    .usage = "INSTANCE [--shop FILE] [--out FILE] [--bookings FILE] [--draft-shop FILE]",
    .examples = "  jitshop generate 10-m-U-4-90-3 --jobs 500 > history.csv\n"
                "  jitshop fit history.csv > scenario.json\n"
                "  echo '{\"transport\": [{\"time\": 5}]}' > shop.json\n"
                "  jitshop fit history.csv --shop shop.json --out fitted.json\n",
    .positional = "INSTANCE",
    .flags = flags,
    .run = run,
};

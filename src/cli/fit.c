#include "base/file.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/fit_report.h"
#include "cli/notes.h"
#include "problem/workload/holdout.h"

typedef struct {
    const js_common *common;
    const char *out; /* NULL for standard output */
    js_workload history;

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
    if (!js_check_spares_inputs(arguments, "--out", j->out, error)) {
        return false;
    }
    if (j->out && js_file_exists(j->out) && !js_same_file(j->out, "/dev/null") &&
        !js_argument_value(arguments, "--overwrite")) {
        return JS_FAIL_INPUT(error, "%s is there already; choose another --out, or add --overwrite",
                             j->out);
    }
    return js_instance_argument_read(&j->history, arguments, error) &&
           js_workload_hold_back(&j->history, holdout, error);
}

static bool write_results(job *j, js_error *error) {
    bool ok = j->out ? js_folder_create_for(j->out, error) &&
                           js_file_write(j->out, &j->found.scenario, error)
                     : js_print_text(stdout, &j->found.scenario, error);
    if (ok && (j->out || !j->common->quiet)) {
        ok = js_print_loads(j->out ? stdout : stderr, &j->found, j->common->format, error);
    }
    if (ok && !j->common->quiet) {
        js_describe_fit(&j->found);
    }
    if (ok) {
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
         write_results(&j, error);
    js_fit_findings_destroy(&j.found);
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

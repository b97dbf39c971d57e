#include "cli/commands.h"
#include "cli/console.h"

#include <sys/stat.h>

bool js_leave_report(const js_folder *folder, unsigned parts, const js_validation *validation,
                     const js_arguments *arguments, const js_common *common, js_error *error) {
    if (js_argument_value(arguments, "--no-report")) {
        if (!common->quiet && js_folder_has(folder, JS_REPORT_FILE)) {
            fprintf(stderr, "note: %s/" JS_REPORT_FILE " is from before these results\n",
                    folder->path);
        }
        return true;
    }
    js_report_request request = {
        parts, arguments->program, validation, common->evaluator, JS_COUNT_UNSET, NULL};
    bool saved = js_report_save(folder, &request, error);
    if (!common->quiet && saved) {
        fprintf(stderr, "Report: %s/" JS_REPORT_FILE "\n", folder->path);
    } else if (!common->quiet && js_error_is_input(error)) {
        fprintf(stderr, "note: no report: %s\n", error->message);
    }
    return saved || js_error_is_input(error);
}

static bool check_is_folder(const char *path, js_error *error) {
    struct stat status;
    if (!path) {
        return JS_FAIL_INPUT(error, "report needs the --out folder of train, study or compare");
    }
    if (stat(path, &status) != 0) {
        return JS_FAIL_INPUT(error, "%s: there is no such folder", path);
    }
    return S_ISDIR(status.st_mode) ||
           JS_FAIL_INPUT(error, "%s is a file; give the folder that it is in", path);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    const char *path = js_argument_value(arguments, NULL);
    js_report_request request = {JS_REPORT_ALL, arguments->program, .evaluator = common->evaluator,
                                 .replications = JS_COUNT_UNSET,
                                 .baseline = js_argument_value(arguments, "--baseline")};
    js_folder folder;
    if (!js_argument_whole(arguments, "--replications", 0, 10000, &request.replications, error) ||
        !check_is_folder(path, error) || !js_folder_open(&folder, path, error)) {
        return false;
    }
    bool ok = js_report_save(&folder, &request, error);
    js_folder_close(&folder);
    if (!ok) {
        return false;
    }
    js_text line = {0};
    js_text_printf(&line, "%s/" JS_REPORT_FILE "\n", path);
    return js_print_text(stdout, &line, error);
}

static const js_flag flags[] = {
    {"--replications", "N", "unseen instances to score a run on; 0 for none (the run's)", false},
    JS_BASELINE_FLAG,
    JS_ENGINE_FLAG,
    JS_THREADS_FLAG,
    {0},
};

const js_command js_report_command = {
    .name = "report",
    .summary = "Draw a run, a study or a comparison as one HTML page",
    .usage = "DIR [--replications N]",
    .examples = "  jitshop report runs/first\n"
                "  jitshop report runs/first --replications 10\n",
    .positional = "DIR",
    .flags = flags,
    .run = run,
};

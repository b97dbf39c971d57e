#include "cli/auto_report.h"

#include <stdio.h>

bool js_leave_report(const js_folder *folder, unsigned parts, const js_validation *validation,
                     const js_arguments *arguments, const js_common *common, js_error *error) {
    if (js_argument_value(arguments, "--no-report")) {
        if (!common->quiet && js_folder_has(folder, JS_REPORT_FILE)) {
            fprintf(stderr, "note: %s/" JS_REPORT_FILE " is from before these results\n",
                    folder->path);
        }
        return true;
    }
    js_report_request request = {parts, arguments->program, validation, common->evaluator,
                                 JS_COUNT_UNSET};
    bool saved = js_report_save(folder, &request, error);
    if (!common->quiet && saved) {
        fprintf(stderr, "Report: %s/" JS_REPORT_FILE "\n", folder->path);
    } else if (!common->quiet && js_error_is_input(error)) {
        fprintf(stderr, "note: no report: %s\n", error->message);
    }
    return saved || js_error_is_input(error);
}

#include "cli/outlook_flags.h"

#include "base/usage.h"
#include "cli/notes.h"
#include "notes/policy_notes.h"
#include "report/page/page.h"

#include <string.h>
#include <strings.h>

bool js_outlook_begin(js_outlook_request *request, const js_arguments *arguments, js_error *error) {
    const char *time = js_argument_value(arguments, "--time");
    double seconds = 0;
    if (js_argument_value(arguments, "--routing") && !js_policy_flags_given(arguments)) {
        return JS_FAIL_INPUT(error, "--routing goes with the rules of a policy");
    }
    bool ok = !time || js_duration_read("--time", time, &seconds, error);
    request->deadline = time ? js_seconds() + seconds : 0;
    return ok;
}

bool js_outlook_choose_policy(js_outlook_request *request, const js_arguments *arguments,
                              const js_common *common, const js_workload *jobs,
                              const js_source *history, js_policy_use use, js_error *error) {
    js_policy_choice choice = {
        history, use, common->evaluator, request->deadline, &request->notes, &request->warnings};
    if (js_policy_flags_given(arguments) &&
        !js_policy_flags_read(&request->policy, arguments, jobs, error)) {
        return false;
    }
    js_warn_about_event_order(&request->policy, NULL, &request->warnings);
    return js_choose_plant_policy(&request->policy, &choice, error);
}

bool js_check_page_flag(const js_arguments *arguments, const char *flag, js_error *error) {
    const char *path = js_argument_value(arguments, flag);
    const char *dot = path ? strrchr(path, '.') : NULL;
    return !path || (((dot && (strcasecmp(dot, ".html") == 0 || strcasecmp(dot, ".htm") == 0)) ||
                      JS_FAIL_INPUT(error, "%s %s: the name must end in .html", flag, path)) &&
                     js_check_spares_inputs(arguments, flag, path, error) &&
                     js_check_pages_are_built_in(error));
}

bool js_save_page(const char *path, js_text *page, js_error *error) {
    bool ok = js_folder_create_for(path, error) && js_file_write(path, page, error);
    js_text_destroy(page);
    return ok;
}

void js_outlook_print_notes(const js_outlook_request *request, const js_common *common) {
    if (!common->quiet) {
        js_print_lines(stderr, "note", js_text_string(&request->notes));
    }
    js_print_lines(stderr, "warning", js_text_string(&request->warnings));
}

void js_outlook_destroy(js_outlook_request *request) {
    js_policy_set_destroy(&request->policy);
    js_text_destroy(&request->notes);
    js_text_destroy(&request->warnings);
}

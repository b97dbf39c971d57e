#include "base/file.h"
#include "cli/check_report.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "problem/job_file/job_file.h"

static bool check_draft_path(const js_arguments *arguments, const char *path, js_error *error) {
    if (!js_check_spares_inputs(arguments, "--draft-shop", path, error)) {
        return false;
    }
    return !js_file_exists(path) || js_argument_value(arguments, "--overwrite") ||
           JS_FAIL_INPUT(error, "%s is there already; choose another name, or add --overwrite",
                         path);
}

static bool save_draft(const js_findings *findings, const char *path, const char *draft,
                       js_error *error) {
    if (findings->draft_shop.length == 0) {
        return JS_FAIL_INPUT(error, "--draft-shop needs an event log, but %s is %s", path,
                             js_text_string(&findings->layout));
    }
    return js_folder_create_for(draft, error) && js_file_write(draft, &findings->draft_shop, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    const char *path = js_argument_value(arguments, NULL);
    const char *draft = js_argument_value(arguments, "--draft-shop");
    js_read_options reading = {0};
    if (!path) {
        return JS_FAIL_INPUT(error, "check needs a file of jobs");
    }
    if (common->format == JS_FORMAT_CSV) {
        return JS_FAIL_INPUT(error, "check prints several tables, so --format is table or json");
    }
    if (!js_reading_flags_read(&reading, arguments, error) ||
        (draft && !check_draft_path(arguments, draft, error))) {
        return false;
    }
    js_findings findings = {.lists_faults = true, .drafts_shop = true};
    js_instance *instance = js_instance_inspect(path, &reading, &findings, error);
    js_check found = {path, &findings, instance, draft, reading.values[JS_READ_SHOP][0] != '\0'};
    bool ok =
        instance ? !draft || save_draft(&findings, path, draft, error) : js_error_is_input(error);
    ok = ok && js_print_check(&found, common->format, error) &&
         (instance || JS_FAIL_INPUT(error, "%s has %zu fault%s", path, findings.fault_count,
                                    findings.fault_count == 1 ? "" : "s"));
    js_instance_destroy(instance);
    js_findings_destroy(&findings);
    return ok;
}

static const js_flag flags[] = {
    JS_READING_FLAGS,
    {"--draft-shop", "FILE", "write a shop file with an event log's groups and hours", false},
    {"--overwrite", NULL, "replace that file", false},
    {"--format", "table|json", "how to print it (table)", false},
    {0},
};

const js_command js_check_command = {
    .name = "check",
    .summary = "Show how a file of jobs is read, and list all its faults",
    .usage = "INSTANCE [--shop FILE] [--draft-shop FILE]",
    .examples = "  jitshop generate 10-m-U-4-90-3 --jobs 200 > jobs.csv\n"
                "  jitshop check jobs.csv\n",
    .positional = "INSTANCE",
    .flags = flags,
    .run = run,
};

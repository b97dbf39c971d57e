#include "report/report.h"

#include "report/page/page.h"

static unsigned parts_in(const js_folder *folder) {
    return (js_folder_has(folder, "run.json") ? JS_REPORT_RUN : 0U) |
           (js_folder_has(folder, "study.json") ? JS_REPORT_STUDY : 0U) |
           (js_folder_has(folder, "dominance.csv") ? JS_REPORT_COMPARISON : 0U);
}

static bool add_parts(js_json_writer *json, const js_folder *folder,
                      const js_report_request *request, unsigned parts, js_error *error) {
    js_json_begin_object(json, NULL);
    js_json_hanging(json, 0);
    if (!(parts & JS_REPORT_RUN)) {
        js_json_write_string(json, "run", NULL);
    }
    bool ok = (!(parts & JS_REPORT_RUN) || js_write_run_data(json, folder, request, error)) &&
              (!(parts & JS_REPORT_STUDY) || js_write_study_data(json, folder, error)) &&
              (!(parts & JS_REPORT_COMPARISON) || js_write_comparison_data(json, folder, error));
    js_json_end(json);
    return ok;
}

bool js_report_save(const js_folder *folder, const js_report_request *request, js_error *error) {
    unsigned parts = parts_in(folder) & request->parts;
    if (parts == 0) {
        return JS_FAIL_INPUT(error,
                             "%s has no run.json, study.json or dominance.csv; give the --out "
                             "folder of train, study or compare",
                             folder->path);
    }
    js_path path = js_path_in(folder->path, JS_REPORT_FILE);
    if (js_folder_has(folder, JS_REPORT_FILE) && !js_is_our_page(path.text)) {
        return JS_FAIL_INPUT(error, "%s was not made by jitshop, so it stays; move it away first",
                             path.text);
    }
    js_text data = {0};
    bool ok = js_check_pages_are_built_in(error) &&
              add_parts(&(js_json_writer){.text = &data}, folder, request, parts, error);
    if (ok) {
        js_text page = {0};
        js_page_write(folder->path, &data, js_report_script, &page);
        ok = js_folder_write(folder, JS_REPORT_FILE, &page, error);
    }
    js_text_destroy(&data);
    return ok;
}

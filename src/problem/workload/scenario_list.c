#include "problem/workload/scenario_list.h"

#include "base/file.h"
#include "format/record.h"
#include "problem/scenario/scenario_json.h"

#include <stdio.h>
#include <string.h>

static bool add_series(js_workload *workload, js_scenario (*scenario_at)(size_t), size_t count,
                       js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        js_scenario scenario = scenario_at(i);
        ok = js_workload_add_scenario(workload, &scenario, error);
    }
    return ok;
}

static bool add_file(js_workload *workload, const char *path, js_error *error);

/* `path` is where to look if `choice` is no name; NULL where files are not allowed. */
static bool add_choice(js_workload *workload, const char *choice, const char *path,
                       js_error *error) {
    if (strcmp(choice, "training") == 0) {
        return add_series(workload, js_training_scenario, JS_TRAINING_SCENARIO_COUNT, error);
    }
    if (strcmp(choice, "test") == 0) {
        return add_series(workload, js_test_scenario, JS_TEST_SCENARIO_COUNT, error);
    }
    js_scenario scenario;
    if (js_scenario_from_name(&scenario, choice)) {
        return js_scenario_check(&scenario, error)
                   ? js_workload_add_scenario(workload, &scenario, error)
                   : JS_FAIL_WITHIN(error, "scenario %s", choice);
    }
    if (path && js_file_exists(path)) {
        return add_file(workload, path, error);
    }
    return JS_FAIL_INPUT(
        error,
        "'%s' is not 'training', 'test'%s a scenario name such as 10-m-U-4-90-1 or dfjss-85%s",
        path ? path : choice, path ? "," : " or", path ? ", or a file that exists" : "");
}

static bool add_item(js_workload *workload, js_json item, bool files_allowed, js_error *error) {
    if (js_json_is_object(item)) {
        char name[32];
        snprintf(name, sizeof name, "scenario-%zu", workload->count + 1);
        js_scenario scenario;
        return js_scenario_from_json(&scenario, item, name, error) &&
               js_workload_add_scenario(workload, &scenario, error);
    }
    if (!js_json_string(item)) {
        return js_json_fail_wanting(item, "a name, an object, or a list of one or more of them",
                                    error);
    }
    js_path path = js_json_path(item);
    return add_choice(workload, js_json_string(item), files_allowed ? path.text : NULL, error) ||
           js_json_fail_at(item, error);
}

static bool add_items(js_workload *workload, js_json list, bool files_allowed, js_error *error) {
    list.name = "scenarios";
    bool ok = js_json_length(list) > 0 || add_item(workload, list, files_allowed, error);
    JS_JSON_EACH(item, list) {
        ok = ok && add_item(workload, item, files_allowed, error);
    }
    return ok;
}

/* A scenario file names no further files, so there can be no cycle. */
static bool add_file(js_workload *workload, const char *path, js_error *error) {
    js_json_document document;
    bool ok = js_json_read_file(&document, path, error);
    if (ok) {
        js_json of_run = js_json_member(js_record_config(&document), "scenarios");
        ok = add_items(workload, of_run.item ? of_run : js_json_root(&document, ""), false, error);
    }
    js_json_destroy(&document);
    return ok;
}

bool js_workload_add_scenarios(js_workload *workload, const char *choice, js_error *error) {
    return add_choice(workload, choice, choice, error);
}

bool js_workload_add_json_scenarios(js_workload *workload, js_json item, js_error *error) {
    return add_items(workload, item, true, error);
}

bool js_workload_add_scenario_text(js_workload *workload, const char *origin, const char *text,
                                   js_error *error) {
    js_json_document document;
    bool ok = js_json_parse(&document, origin, text, error) &&
              add_items(workload, js_json_root(&document, ""), false, error);
    js_json_destroy(&document);
    return ok;
}

/* By way of its text, so that it owns all it has, and other ranks read the very same. */
bool js_workload_add_scenario_copy(js_workload *workload, const js_scenario *scenario,
                                   js_error *error) {
    js_text text = {0};
    js_scenario_write(scenario, &text);
    bool ok = js_text_check(&text, error) &&
              js_workload_add_scenario_text(workload, scenario->name, text.data, error);
    js_text_destroy(&text);
    return ok;
}

#include "problem/workload/scenario_list.h"

#include "base/file.h"
#include "problem/scenario/scenario_json.h"
#include "problem/workload/scenario_list_json.h"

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
        error, "'%s' is not 'training', 'test'%s a scenario name such as 10-m-U-4-90-1%s",
        path ? path : choice, path ? "," : " or", path ? ", or a file that exists" : "");
}

static bool add_item(js_workload *workload, const js_json *json, const cJSON *item,
                     bool files_allowed, js_error *error) {
    if (cJSON_IsObject(item)) {
        char name[32];
        snprintf(name, sizeof name, "scenario-%zu", workload->count + 1);
        js_scenario scenario;
        return js_scenario_from_json(&scenario, json, item, name, error) &&
               js_workload_add_scenario(workload, &scenario, error);
    }
    if (!cJSON_IsString(item)) {
        return js_json_fail_wanting(json, item, "scenarios",
                                    "a name, an object, or a list of one or more of them", error);
    }
    js_text path = {0};
    js_json_resolve_path(json, item->valuestring, &path);
    bool ok = js_text_check(&path, error) &&
              add_choice(workload, item->valuestring, files_allowed ? path.data : NULL, error);
    if (!ok) {
        js_json_locate(json, item, error);
    }
    js_text_destroy(&path);
    return ok;
}

static bool add_items(js_workload *workload, const js_json *json, const cJSON *item,
                      bool files_allowed, js_error *error) {
    if (!cJSON_IsArray(item) || !item->child) {
        return add_item(workload, json, item, files_allowed, error);
    }
    bool ok = true;
    for (const cJSON *member = item->child; ok && member; member = member->next) {
        ok = add_item(workload, json, member, files_allowed, error);
    }
    return ok;
}

/* A scenario file names no further files, so there can be no cycle. */
static bool add_file(js_workload *workload, const char *path, js_error *error) {
    js_json json;
    bool ok = js_json_read(&json, path, error);
    if (ok) {
        const cJSON *of_run = cJSON_GetObjectItemCaseSensitive(js_json_config(&json), "scenarios");
        ok = add_items(workload, &json, of_run ? of_run : json.root, false, error);
    }
    js_json_destroy(&json);
    return ok;
}

bool js_workload_add_scenarios(js_workload *workload, const char *choice, js_error *error) {
    return add_choice(workload, choice, choice, error);
}

bool js_workload_add_json_scenarios(js_workload *workload, const js_json *json, const cJSON *item,
                                    js_error *error) {
    return add_items(workload, json, item, true, error);
}

bool js_workload_add_scenario_text(js_workload *workload, const char *origin, const char *text,
                                   js_error *error) {
    js_json json;
    bool ok = js_json_parse(&json, origin, text, error) &&
              add_items(workload, &json, json.root, false, error);
    js_json_destroy(&json);
    return ok;
}

void js_scenario_write(const js_scenario *scenario, js_text *text) {
    js_text object = {0};
    js_scenario_to_json(scenario, " ", &object);
    js_text_printf(text, "{\"format\": 1, %s\n", object.failed ? "" : object.data + 1);
    text->failed |= object.failed;
    js_text_destroy(&object);
}

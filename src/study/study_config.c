#include "study/study_config.h"

#include "base/memory.h"
#include "base/number.h"
#include "format/record.h"
#include "problem/workload/holdout.h"
#include "problem/workload/scenario_list.h"
#include "train/config_keys.h"
#include "train/methods.h"
#include "train/presets.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

js_study_config js_study_config_defaults(void) {
    return (js_study_config){.shared = js_config_defaults(), .runs = 10, .test_replications = 1};
}

static bool read_label(const js_key *key, js_json value, void *field, js_error *error) {
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._+-";
    (void)key;
    const char *label = js_json_string(value) ? js_json_string(value) : "";
    size_t length = strlen(label);
    if (length > JS_MAX_LABEL || strspn(label, allowed) < length || strchr("._+-", label[0])) {
        return js_json_fail_wanting(value,
                                    "fit for a folder's name: a letter or digit, then up to 47 "
                                    "more of those or of . _ + -",
                                    error);
    }
    memcpy(field, label, length + 1);
    return true;
}

static const js_key_type label_type = {read_label, js_key_write_string};
static const js_key label_row = {.name = "label", .type = &label_type};
static const js_keys label_keys = {&label_row, 1};

static bool read_method_object(js_study_method *method, js_json object, js_error *error) {
    JS_JSON_EACH_MEMBER(member, object) {
        if (js_keys_find(js_problem_keys, member.name)) {
            return JS_FAIL_AT(member, error,
                              "all methods of a study share '%s'; set it beside 'methods'",
                              member.name);
        }
    }
    const js_key_group groups[] = {{label_keys, method->label},
                                   {js_method_keys, &method->settings}};
    return js_key_groups_read(groups, JS_COUNT(groups), object, error);
}

/* A method without a label is known by its name. */
static bool add_method(js_study_config *study, js_study_method method, js_error *error) {
    if (method.label[0] == '\0') {
        snprintf(method.label, sizeof method.label, "%s", js_methods[method.settings.method].name);
    }
    for (size_t i = 0; i < study->method_count; i++) {
        if (strcasecmp(study->methods[i].label, method.label) == 0) {
            return JS_FAIL_INPUT(error, "two methods are called '%s'; give each its own 'label'",
                                 method.label);
        }
    }
    if (!JS_RESERVE(study->methods, study->method_capacity, study->method_count + 1)) {
        return js_out_of_memory(error);
    }
    study->methods[study->method_count++] = method;
    return true;
}

static bool read_method(js_study_config *study, js_json item, js_error *error) {
    js_study_method method = {.settings = study->shared.train};
    if (js_json_is_object(item)) {
        if (!read_method_object(&method, item, error)) {
            return false;
        }
    } else {
        item.name = "method";
        if (!js_json_read_choice(item, js_method_name, &method.settings.method, error)) {
            return false;
        }
    }
    return add_method(study, method, error) || js_json_fail_at(item, error);
}

static bool add_named_methods(js_study_config *study, uint64_t set, js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < JS_METHOD_COUNT; i++) {
        js_study_method method = {.settings = study->shared.train};
        method.settings.method = i;
        ok = !(set >> i & 1) || add_method(study, method, error);
    }
    return ok;
}

/* Its field is the whole study, whose other keys have been read by now. */
static bool read_methods(const js_key *key, js_json value, void *field, js_error *error) {
    js_study_config *study = field;
    study->method_count = 0;
    if (!js_json_is_list(value) || js_json_length(value) == 0) {
        uint64_t set = 0;
        return js_set_key.read(key, value, &set, error) && add_named_methods(study, set, error);
    }
    bool ok = true;
    JS_JSON_EACH(item, value) {
        ok = ok && read_method(study, item, error);
    }
    return ok;
}

static void write_methods(const js_key *key, const void *field, js_json_writer *json) {
    const js_study_config *study = field;
    if (study->method_count == 0) {
        return;
    }
    js_json_begin_lines(json, key->name, 6);
    for (size_t i = 0; i < study->method_count; i++) {
        js_json_begin_object(json, NULL);
        js_json_hanging(json, 7);
        js_keys_write(label_keys, study->methods[i].label, json);
        js_keys_write(js_method_keys, &study->methods[i].settings, json);
        js_json_end(json);
    }
    js_json_end(json);
}

static const js_key_type methods_type = {read_methods, write_methods};

#define AT(field) offsetof(js_study_config, field)

static const js_key study_rows[] = {
    {"runs", &js_whole_key, AT(runs), 1, 10000, NULL,
     "of each method; their seeds count up from 'seed'"},
    {"test_replications", &js_whole_key, AT(test_replications), 0, 1000, NULL,
     "of each test scenario; 0 for no testing"},
    {"test_experiments", &js_whole_key, AT(test_experiments), 0, 900, NULL,
     "times to test each method's pooled front"},
    {"test_scenarios", &js_scenarios_key, AT(test_workload), 0, 0, NULL,
     "as for 'scenarios' (test, unless there are 'instances')"},
    {"test_instances", &js_instances_key, AT(test_workload), 0, 0, NULL,
     "CSV files of jobs, in their place"},
    {"cases", &js_cases_key, AT(cases), 0, 0, NULL,
     "scenarios and objectives, perhaps with published results; each gets a study"},
    {"drawn_cases", &js_drawn_cases_key, AT(cases.to_draw), 0, JS_MOST_CASES, NULL,
     "so many more, drawn by the seed, to compare the methods on"},
    {"methods", &methods_type, 0, 1, JS_METHOD_COUNT, js_method_name,
     "names, or objects with a 'label' and keys of their own (all)"},
};
static const js_keys study_keys = {study_rows, JS_COUNT(study_rows)};

static bool read_keys(js_study_config *study, js_json object, js_error *error) {
    const js_key_group groups[] = {{js_file_keys, &study->shared},
                                   {js_problem_keys, &study->shared},
                                   {js_method_keys, &study->shared.train},
                                   {study_keys, study}};
    return js_key_groups_read(groups, JS_COUNT(groups), object, error);
}

bool js_study_config_read(js_study_config *study, const char *path, js_error *error) {
    js_json_document document;
    bool ok = js_config_document_read(&document, path, error) &&
              read_keys(study, js_record_config(&document), error);
    /* A training config is a study of its one method. */
    if (ok && study->method_count == 0 && js_json_has(js_record_config(&document), "method")) {
        ok = add_named_methods(study, 1U << study->shared.train.method, error);
    }
    for (size_t i = 0; ok && js_is_record(&document) && i < study->method_count; i++) {
        js_settings_note_stored(&study->methods[i].settings);
    }
    js_json_destroy(&document);
    return ok;
}

bool js_study_config_set(js_study_config *study, const char *flag, const char *key,
                         const char *value, js_error *error) {
    if (strcmp(key, "method") == 0) {
        return JS_FAIL_INPUT(error, "%s: a study has a list of 'methods', not one 'method'", flag);
    }
    js_json_document document;
    bool ok = js_json_from_flag(&document, flag, key, value, error) &&
              read_keys(study, js_json_root(&document, "config"), error);
    for (size_t i = 0; ok && js_keys_find(js_method_keys, key) && i < study->method_count; i++) {
        ok = js_keys_read(js_method_keys, js_json_root(&document, "config"),
                          &study->methods[i].settings, error);
    }
    js_json_destroy(&document);
    return ok;
}

bool js_study_config_take_case(js_study_config *study, size_t index, js_error *error) {
    const js_case *one = &study->cases.items[index];
    study->shared.train.objectives = JS_BIT(one->objective);
    js_workload_destroy(&study->shared.workload);
    return (study->shared.validation_replications > 0 ||
            JS_FAIL_INPUT(
                error, "'cases' are scored on 'validation_replications', so that cannot be 0")) &&
           js_workload_add_scenarios(&study->shared.workload, one->scenario, error);
}

static bool lacks_its_time(const js_train_settings *settings) {
    return js_methods[settings->method].seconds > 0 && settings->seconds == JS_NUMBER_UNSET &&
           settings->cpu_seconds == 0;
}

static bool finish_methods(js_study_config *study, js_error *error) {
    bool time_is_set = false;
    js_study_method *end = study->methods + study->method_count;
    for (js_study_method *method = study->methods; method < end; method++) {
        method->sets_time = js_methods[method->settings.method].sets_study_time &&
                            !lacks_its_time(&method->settings);
        time_is_set = time_is_set || method->sets_time;
    }
    for (js_study_method *method = study->methods; method < end; method++) {
        js_train_settings *settings = &method->settings;
        settings->objectives = study->shared.train.objectives;
        settings->replications = study->shared.train.replications;
        method->matches_time = time_is_set && lacks_its_time(settings);
        if (!js_settings_finish(settings, &study->shared.workload, error)) {
            return JS_FAIL_WITHIN(error, "method %s", method->label);
        }
        if (method->matches_time) {
            /* Its time alone ends it, whatever limits were meant for the others. */
            settings->seconds = JS_NUMBER_UNSET;
            settings->generations = settings->evaluations = 0;
        }
    }
    return true;
}

bool js_study_config_finish(js_study_config *study, js_error *error) {
    js_config *shared = &study->shared;
    if ((study->method_count == 0 &&
         !add_named_methods(study, JS_BIT(JS_PAPER_METHOD_COUNT) - 1, error)) ||
        !js_config_finish_workload(shared, error) || !finish_methods(study, error) ||
        !js_workload_read_files(&study->test_workload, &shared->reading, error) ||
        (!js_check_reading_is_used(&study->test_workload, &shared->reading, error) &&
         !js_check_reading_is_used(&shared->workload, &shared->reading, error))) {
        return false;
    }
    if (shared->holdout > 0) {
        return JS_FAIL_INPUT(error,
                             "a study has no 'holdout'; name later jobs in 'test_instances'");
    }
    if ((double)(shared->train.seed + study->runs - 1) > JS_MAX_WHOLE) {
        return JS_FAIL_INPUT(error, "'seed' is too large to count %zu runs up from", study->runs);
    }
    shared->instance_seed = js_config_instance_seed(shared);
    bool generated = js_workload_has_scenarios(&shared->workload);
    shared->validation_replications *= js_workload_varies(&shared->workload);
    if (study->test_replications == 0) {
        js_workload_destroy(&study->test_workload);
    } else if (study->test_workload.count == 0 && generated &&
               !js_workload_add_scenarios(&study->test_workload, "test", error)) {
        return false;
    }
    /* Experiments differ only in their instances. */
    study->test_experiments *= js_workload_varies(&study->test_workload);
    return js_workload_override_limits(&study->test_workload, &shared->limits, error);
}

void js_study_config_destroy(js_study_config *study) {
    js_config_destroy(&study->shared);
    js_workload_destroy(&study->test_workload);
    free(study->methods);
    *study = (js_study_config){0};
}

js_config js_study_run_config(const js_study_config *study, size_t method, size_t run) {
    js_config config = study->shared;
    config.holdout = js_default_holdout(&config.workload) > 0 ? 0 : config.holdout;
    config.train = study->methods[method].settings;
    config.train.seed = study->shared.train.seed + run;
    return config;
}

void js_study_config_write(const js_study_config *study, js_json_writer *json) {
    js_json_begin_object(json, "config");
    js_json_one_a_line(json, 4);
    js_keys_write(js_file_keys, &study->shared, json);
    js_keys_write(js_problem_keys, &study->shared, json);
    js_keys_write(study_keys, study, json);
    js_json_break(json, 2);
    js_json_end(json);
}

void js_study_config_describe(js_text *text) {
    js_study_config defaults = js_study_config_defaults();
    js_keys_describe(study_keys, &defaults, text);
}

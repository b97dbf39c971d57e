#include "study/study_folder.h"

#include "base/file.h"
#include "base/random.h"
#include "format/record.h"
#include "jitshop/version.h"
#include "study/results.h"

#include <inttypes.h>
#include <stdio.h>

/* A config names its files of jobs, so this is what shows that one was edited. */
static bool add_file(const char *path, uint64_t *checksum, js_error *error) {
    js_text content = {0};
    bool ok = js_file_read(js_path_before_part(path).text, &content, error);
    for (size_t at = 0; at < content.length; at++) {
        *checksum = js_hash(*checksum, (unsigned char)content.data[at]);
    }
    js_text_destroy(&content);
    return ok;
}

static bool add_checksum(const js_workload *workload, uint64_t *checksum, js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < workload->count && workload->sources[i].instance; i++) {
        ok = add_file(workload->sources[i].name, checksum, error);
    }
    return ok;
}

/* The whole study, or the study of just one method. */
typedef struct {
    js_path name;
    js_study_config study; /* borrowing */
    bool of_method;
    char checksum[17];
} record;

static record record_of(const js_study_config *study, size_t method, uint64_t checksum) {
    record r = {{"study.json"}, *study, method < study->method_count, ""};
    if (r.of_method) {
        r.study.methods += method;
        r.study.method_count = 1;
        r.name = js_path_format("methods/%s/method.json", r.study.methods->label);
    }
    snprintf(r.checksum, sizeof r.checksum, "%016" PRIx64, checksum);
    return r;
}

/* All that finished runs depend on. */
static js_text identity_of(js_study_config study, bool with_methods) {
    study.runs = 1;
    study.test_experiments = 0;
    study.method_count *= with_methods;
    js_text text = {0};
    js_study_config_write(&study, &(js_json_writer){.text = &text});
    return text;
}

/* Both sides go through today's writer, so that keys added since then take their defaults. */
static bool check_same_config(const char *path, const record *r, js_error *error) {
    js_study_config stored = js_study_config_defaults();
    bool ok = js_study_config_read(&stored, path, error);
    if (ok) {
        js_text old = identity_of(stored, r->of_method);
        js_text now = identity_of(r->study, r->of_method);
        ok = js_record_check_same("study", &old, &now, error) || JS_FAIL_WITHIN(error, "%s", path);
        if (!ok && js_error_is_input(error)) {
            js_error_append(error, "; choose another folder");
        }
    }
    js_study_config_destroy(&stored);
    return ok;
}

static bool check_record(const js_folder *folder, const record *r, js_error *error) {
    js_path path = js_path_in(folder->path, r->name.text);
    js_json_document document;
    bool ok = js_json_read_file(&document, path.text, error);
    const char *checksum =
        js_json_string(js_json_member(js_json_root(&document, ""), "instances_checksum"));
    if (ok && (!checksum || !js_is_record(&document))) {
        ok = JS_FAIL_INPUT(error,
                           "%s is no study's record, and would be replaced by one; choose "
                           "another folder",
                           path.text);
    }
    ok = ok && check_same_config(path.text, r, error) &&
         (strcmp(checksum, r->checksum) == 0 ||
          JS_FAIL_INPUT(error,
                        "%s: the shop or a file of jobs has changed since this study began; choose "
                        "another folder",
                        path.text));
    js_json_destroy(&document);

    return ok;
}

static bool write_record(const js_folder *folder, const record *r, js_error *error) {
    js_text text = {0};
    js_json_writer json = {.text = &text};
    js_json_begin_object(&json, NULL);
    js_json_one_a_line(&json, 2);
    js_json_write_count(&json, "format", 1);
    js_json_begin_object(&json, "versions");
    js_json_write_string(&json, "jitshop", JITSHOP_VERSION);
    js_json_end(&json);
    js_json_write_string(&json, "instances_checksum", r->checksum);
    js_study_config_write(&r->study, &json);
    js_json_break(&json, 0);
    js_json_end_line(&json);
    return js_folder_write(folder, r->name.text, &text, error);
}

static bool check_unused(const js_folder *folder, js_error *error) {
    js_path result = js_study_result_in(folder);
    return (!result.text[0] && !js_folder_has(folder, "methods")) ||
           JS_FAIL_INPUT(error,
                         "%s holds no study.json, but has a %s that a study would "
                         "replace; choose another folder",
                         folder->path, result.text[0] ? result.text : "methods");
}

bool js_study_folder_open(js_folder *folder, const char *path, const js_study_config *study,
                          js_error *error) {
    uint64_t checksum = 0;
    for (js_read_option key = 0; key < JS_READ_OPTION_COUNT; key++) {
        const char *file = study->shared.reading.values[key];
        if (js_read_option_is_path(key) && file[0] != '\0' && !add_file(file, &checksum, error)) {
            return false;
        }
    }
    if (!add_checksum(&study->shared.workload, &checksum, error) ||
        !add_checksum(&study->test_workload, &checksum, error) ||
        !js_folder_open(folder, path, error)) {
        return false;
    }
    bool ok = js_folder_has(folder, "study.json") || check_unused(folder, error);
    /* Counting down puts the whole study's record first. */
    for (size_t i = study->method_count + 1; ok && i-- > 0;) {
        record r = record_of(study, i, checksum);
        ok = !js_folder_has(folder, r.name.text) || check_record(folder, &r, error);
    }
    for (size_t i = study->method_count + 1; ok && i-- > 0;) {
        record r = record_of(study, i, checksum);
        ok = write_record(folder, &r, error);
    }
    if (!ok) {
        js_folder_close(folder);
    }
    return ok;
}

void js_keep_defaults_of_study(js_study_config *study, const char *path) {
    for (size_t i = 0; i < study->method_count; i++) {
        js_path file = js_path_in(path, record_of(study, i, 0).name.text);
        js_study_config stored = js_study_config_defaults();
        js_error ignored; /* opening the folder will meet it again */
        if (js_file_exists(file.text) && js_study_config_read(&stored, file.text, &ignored) &&
            stored.method_count == 1) {
            js_settings_keep_earlier_defaults(&study->methods[i].settings,
                                              &stored.methods->settings);
        }
        js_study_config_destroy(&stored);
    }
}

#include "train/baseline.h"

#include "front/policy_file.h"

#include <stdlib.h>
#include <string.h>

js_path js_baseline_file(const char *reference) {
    js_path path = js_path_before_part(reference);
    return strchr(path.text, '.') ? path : (js_path){0};
}

bool js_baseline_read(js_policy_set *set, const char *reference, js_error *error) {
    if (js_baseline_file(reference).text[0] == '\0') {
        return js_policy_set_add_classic(set, reference, error);
    }
    js_policy_set stored = {0};
    bool ok = js_policy_file_read(&stored, reference, error);
    if (ok) {
        js_policy rules = stored.policies[0];
        rules.ready = NULL; /* an export's code goes with `stored` */
        ok = js_policy_set_add(set, basename(reference), &rules, js_score_unstable(), error);
    }
    js_policy_set_destroy(&stored);
    return ok;
}

static bool read_key(const js_key *key, js_json value, void *field, js_error *error) {
    const char *text = js_json_string(value);
    if (!text) {
        return js_json_fail_wanting(value, "a classic pair such as EDD:WQT, or a policy's file",
                                    error);
    }
    js_path *reference = field;
    *reference =
        js_baseline_file(text).text[0] != '\0' ? js_json_path(value) : js_path_format("%s", text);
    js_path file = js_baseline_file(reference->text);
    char *absolute = realpath(file.text, NULL);
    if (absolute) {
        *reference = js_path_format("%s%s", absolute, reference->text + strlen(file.text));
    }
    free(absolute);
    js_policy_set checked = {0};
    bool ok = js_baseline_read(&checked, reference->text, error);
    js_policy_set_destroy(&checked);
    if (!ok) {
        js_error_prefix(error, "'%s'", key->name);
    }
    return ok || js_json_fail_at(value, error);
}

static void write_key(const js_key *key, const void *field, js_json_writer *json) {
    const js_path *reference = field;
    if (reference->text[0] != '\0') {
        js_json_write_string(json, key->name, reference->text);
    }
}

const js_key_type js_baseline_key = {read_key, write_key};

#include "front/policy_file.h"

#include "base/number.h"
#include "front/front.h"
#include "front/front_file.h"

#include "export/contents.h"
#include "export/shared_object.h"
#include <stdlib.h>
#include <string.h>

static bool add_from_front(js_policy_set *set, const char *path, const char *choice,
                           js_error *error) {
    js_policy_set front = {0};
    bool ok = js_front_read(&front, path, error) &&
              (js_front_pick(set, &front, choice, error) || JS_FAIL_WITHIN(error, "%s", path));
    js_policy_set_destroy(&front);
    return ok;
}

void js_policy_describe_objectives(const js_policy_set *set, size_t index, js_text *text) {
    const char *lead = "";
    if (js_score_is_stable(&set->scores[index])) {
        JS_EACH_OBJECTIVE(k, set->objectives) {
            js_text_printf(text, "%s%s=", lead, js_objectives[k].name);
            js_text_add_number(text, set->scores[index].values[k]);
            lead = ",";
        }
    }
}

/* The other way. It passes over names that it does not know. */
static js_objective_set parse_objectives(const char *list, js_score *score) {
    js_objective_set found = 0;
    for (const char *at = list; *at; at += strcspn(at, ","), at += *at == ',') {
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            size_t length = strlen(js_objectives[k].name);
            if (strncmp(at, js_objectives[k].name, length) == 0 && at[length] == '=' &&
                js_number_scan(at + length + 1, &score->values[k]) > 0) {
                found |= 1U << k;
            }
        }
    }
    *score = found ? *score : js_score_unstable();
    return found;
}

bool js_policy_set_adopt(js_policy_set *set, js_loaded_policy *loaded, js_error *error) {
    if (!loaded) {
        return false;
    }
    js_score score = {0};
    set->loaded = loaded;
    set->objectives |=
        parse_objectives(js_loaded_policy_about(loaded, JS_ABOUT_OBJECTIVES), &score);
    const char *picked = strstr(js_loaded_policy_about(loaded, JS_ABOUT_GENERATOR), JS_PICKED_FOR);
    set->picked_for = picked ? js_objective_named(picked + strlen(JS_PICKED_FOR)) : 0;
    return js_policy_set_add(set, js_loaded_policy_about(loaded, JS_ABOUT_NAME),
                             js_loaded_policy_rules(loaded), score, error) &&
           js_policy_set_note_origin(set, js_loaded_policy_about(loaded, JS_ABOUT_TRAINED_ON),
                                     error);
}

bool js_policy_file_read(js_policy_set *set, const char *reference, js_error *error) {
    js_path file = js_path_before_part(reference);
    const char *path = file.text;
    const char *choice = reference[strlen(path)] == ':' ? reference + strlen(path) + 1 : NULL;
    const char *extension = strrchr(path, '.');
    if (js_is_object_file(path)) {
        return choice ? JS_FAIL_INPUT(error, "%s holds one policy, so leave out ':%.64s'", path,
                                      choice)
                      : js_policy_set_adopt(set, js_loaded_policy_open(path, error), error);
    }
    if (extension && strcmp(extension, ".c") == 0) {
        return JS_FAIL_INPUT(
            error, "%s: build exported C first, with cc -O2 -shared -fPIC FILE.c -o FILE.so -lm",
            path);
    }
    return add_from_front(set, path, choice ? choice : "knee", error);
}

bool js_policy_reference_read(js_policy_set *set, const char *reference, js_error *error) {
    js_path file = js_path_before_part(reference);
    js_error ignored;
    bool is_classic =
        !js_file_exists(file.text) && (js_named_rule_find(JS_JSR, file.text, &ignored) ||
                                       (!strpbrk(reference, "./") && strchr(reference, ':')));
    return (is_classic ? js_policy_set_add_classic : js_policy_file_read)(set, reference, error);
}

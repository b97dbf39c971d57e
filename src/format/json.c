#include "format/json.h"

#include "base/bit_set.h"
#include "base/name_set.h"
#include "base/words.h"

#include <cJSON.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

js_json js_json_root(const js_json_document *document, const char *name) {
    return (js_json){document, document->tree, name};
}

js_json js_json_member(js_json object, const char *key) {
    return (js_json){object.document, cJSON_GetObjectItemCaseSensitive(object.item, key), key};
}

bool js_json_is_object(js_json value) {
    return cJSON_IsObject(value.item) != 0;
}

bool js_json_is_list(js_json value) {
    return cJSON_IsArray(value.item) != 0;
}

bool js_json_is_number(js_json value) {
    return cJSON_IsNumber(value.item) != 0;
}

bool js_json_is_null(js_json value) {
    return cJSON_IsNull(value.item) != 0;
}

const char *js_json_string(js_json value) {
    return cJSON_GetStringValue(value.item);
}

double js_json_number(js_json value) {
    return cJSON_GetNumberValue(value.item);
}

bool js_json_is_whole(js_json value, double min, double max) {
    double number = js_json_number(value);
    return number >= min && number <= max && number == floor(number);
}

js_json js_json_first(js_json list) {
    list.item = list.item && js_json_is_list(list) ? list.item->child : list.item;
    return list;
}

js_json js_json_next(js_json list, js_json item) {
    item.item = item.item == list.item ? NULL : item.item->next;
    return item;
}

size_t js_json_length(js_json list) {
    return js_json_is_list(list) ? (size_t)cJSON_GetArraySize(list.item) : list.item != NULL;
}

static js_json as_member(js_json beside, const cJSON *item) {
    return (js_json){beside.document, item, item ? item->string : ""};
}

js_json js_json_first_member(js_json object) {
    return as_member(object, object.item && js_json_is_object(object) ? object.item->child : NULL);
}

js_json js_json_next_member(js_json member) {
    return as_member(member, member.item->next);
}

size_t js_json_member_count(js_json object) {
    return js_json_is_object(object) ? (size_t)cJSON_GetArraySize(object.item) : 0;
}

void js_json_say_wanted(js_json value, const char *wanted, js_error *error) {
    char *printed = cJSON_PrintUnformatted(value.item);
    bool overflowed = isinf(js_json_number(value)); /* prints as null */
    js_error_set(error, JS_ERROR_INPUT, "'%s' must be %s, not %.64s", value.name, wanted,
                 printed && !overflowed ? printed : "this");
    cJSON_free(printed);
}

static const char *without_mark(const char *key) {
    return key + (key[0] == '!');
}

bool js_json_check_keys(js_json object, const char *const *keys, const char *refusal,
                        js_error *error) {
    JS_JSON_EACH_MEMBER(member, object) {
        const char *const *key = keys;
        while (*key && strcmp(without_mark(*key), member.name) != 0) {
            key++;
        }
        if (!*key) {
            js_suggestion suggestion = {.typed = member.name};
            for (key = keys; *key; key++) {
                js_suggestion_offer(&suggestion, without_mark(*key));
            }
            return JS_FAIL_AT(member, error, "%s '%.64s'%s", refusal, member.name,
                              js_suggestion_close_hint(&suggestion).text);
        }
        if (js_json_member(object, member.name).item != member.item) {
            return JS_FAIL_AT(member, error, "'%s' is given twice", member.name);
        }
    }
    return true;
}

bool js_json_check_object(js_json object, const char *const *keys, js_error *error) {
    if (!js_json_is_object(object)) {
        return js_json_fail_wanting(object, "an object in { }", error);
    }
    bool ok = js_json_check_keys(object, keys, "unknown key", error);
    for (; ok && *keys; keys++) {
        ok = **keys != '!' || js_json_has(object, *keys + 1) ||
             JS_FAIL_AT(object, error, "this object needs the key '%s'", *keys + 1);
    }
    return ok;
}

bool js_json_read_finite(js_json value, double *number, js_error *error) {
    if (!isfinite(js_json_number(value))) {
        return !value.item || js_json_fail_wanting(value, "a number", error);
    }
    *number = js_json_number(value);
    return true;
}

static bool fail_range(js_json value, const char *noun, double min, double max, js_error *error) {
    char wanted[128];
    snprintf(wanted, sizeof wanted, "a %s from %s to %s", noun, js_number_format(min).digits,
             js_number_format(max).digits);
    return js_json_fail_wanting(value, wanted, error);
}

bool js_json_read_number(js_json value, double min, double max, double *number, js_error *error) {
    double found = js_json_number(value);
    if (!(found >= min && found <= max)) {
        return !value.item || fail_range(value, "number", min, max, error);
    }
    *number = found + 0.0; /* -0 becomes 0 */
    return true;
}

bool js_json_read_whole(js_json value, double min, double max, size_t *number, js_error *error) {
    if (!js_json_is_whole(value, min, max)) {
        return !value.item || fail_range(value, "whole number", min, max, error);
    }
    *number = (size_t)js_json_number(value);
    return true;
}

bool js_json_read_switch(js_json value, bool *on, js_error *error) {
    if (!cJSON_IsBool(value.item)) {
        return !value.item || js_json_fail_wanting(value, "true or false", error);
    }
    *on = cJSON_IsTrue(value.item) != 0;
    return true;
}

bool js_json_read_choice(js_json value, const char *(*choices)(size_t), size_t *index,
                         js_error *error) {
    const char *name = js_json_string(value);
    for (size_t i = 0; name && choices(i); i++) {
        if (strcmp(name, choices(i)) == 0) {
            *index = i;
            return true;
        }
    }
    js_text wanted = {0};
    for (size_t i = 0; choices(i); i++) {
        const char *separator = choices(i + 1) ? ", " : " or ";
        js_text_printf(&wanted, "%s\"%s\"", i > 0 ? separator : "", choices(i));
    }
    bool ok = !value.item || js_json_fail_wanting(value, js_text_string(&wanted), error);
    js_text_destroy(&wanted);
    return ok;
}

bool js_json_read_set(js_json value, const char *(*choices)(size_t), double most, uint64_t *set,
                      js_error *error) {
    size_t choice_count = 1;
    while (choices(choice_count)) {
        choice_count++;
    }
    uint64_t found[JS_WORDS_FOR(choice_count)];
    memset(found, 0, sizeof found);
    JS_JSON_EACH(item, value) {
        if (!js_json_string(item)) {
            return js_json_fail_wanting(item, "a list of names", error);
        }
        if (!js_name_set_add(found, js_json_string(item), choices, error)) {
            js_error_prefix(error, "'%s'", value.name);
            return js_json_fail_at(item, error);
        }
    }
    int count = (int)js_bits_count(found, JS_WORDS_FOR(choice_count));
    if (count == 0) {
        return !value.item || JS_FAIL_AT(value, error, "'%s' needs at least one name", value.name);
    }
    if (count > most) {
        return JS_FAIL_AT(value, error, "'%s' has %d names, and %g is the most", value.name, count,
                          most);
    }
    memcpy(set, found, sizeof found);
    return true;
}

const char *js_json_read_name(js_json value, js_number_text *room, js_error *error) {
    const char *name = js_json_string(value);
    if (name && name[0] != '\0') {
        return name;
    }
    if (js_json_is_whole(value, 0, 1e15 - 1)) {
        *room = js_number_rounded(js_json_number(value), 15);
        return room->digits;
    }
    js_json_fail_wanting(value, "a name or a whole number", error);
    return NULL;
}

js_path js_json_path(js_json value) {
    const js_json_document *document = value.document;
    const char *path = js_json_string(value);
    const char *slash = document->source.data ? strrchr(document->origin, '/') : NULL;
    int folder_length = slash && path[0] != '/' ? (int)(slash - document->origin) + 1 : 0;
    return js_path_format("%.*s%s", folder_length, folder_length > 0 ? document->origin : "", path);
}

#include "format/json_keys.h"

#include "base/name_set.h"
#include "base/number.h"
#include "base/words.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static bool check_range(const js_key *key, const js_json *json, const cJSON *item, bool whole,
                        js_error *error) {
    double value = item->valuedouble;
    if (cJSON_IsNumber(item) && value >= key->min && value <= key->max &&
        (!whole || value == floor(value))) {
        return true;
    }
    char wanted[128];
    snprintf(wanted, sizeof wanted, "a %snumber from %s to %s", whole ? "whole " : "",
             js_number_format(key->min).digits, js_number_format(key->max).digits);
    return js_json_fail_wanting(json, item, key->name, wanted, error);
}

static bool read_whole(const js_key *key, const js_json *json, const cJSON *item, void *field,
                       js_error *error) {
    if (!check_range(key, json, item, true, error)) {
        return false;
    }
    *(size_t *)field = (size_t)item->valuedouble;
    return true;
}

static void write_whole(const js_key *key, const void *field, js_text *text) {
    (void)key;
    if (*(const size_t *)field != SIZE_MAX) {
        js_text_printf(text, "%zu", *(const size_t *)field);
    }
}

static bool read_number(const js_key *key, const js_json *json, const cJSON *item, void *field,
                        js_error *error) {
    if (!check_range(key, json, item, false, error)) {
        return false;
    }
    *(double *)field = item->valuedouble + 0.0; /* -0 becomes 0 */
    return true;
}

static void write_number(const js_key *key, const void *field, js_text *text) {
    if (*(const double *)field >= key->min) {
        js_json_add_number(text, *(const double *)field);
    }
}

static bool read_choice(const js_key *key, const js_json *json, const cJSON *item, void *field,
                        js_error *error) {
    for (size_t i = 0; key->choice(i); i++) {
        if (cJSON_IsString(item) && strcmp(item->valuestring, key->choice(i)) == 0) {
            *(size_t *)field = i;
            return true;
        }
    }
    js_text wanted = {0};
    for (size_t i = 0; key->choice(i); i++) {
        const char *separator = key->choice(i + 1) ? ", " : " or ";
        js_text_printf(&wanted, "%s\"%s\"", i > 0 ? separator : "", key->choice(i));
    }
    js_json_fail_wanting(json, item, key->name, js_text_string(&wanted), error);
    js_text_destroy(&wanted);
    return false;
}

static void write_choice(const js_key *key, const void *field, js_text *text) {
    js_json_add_string(text, key->choice(*(const size_t *)field));
}

static bool add_to_set(const js_key *key, const js_json *json, const cJSON *item, void *field,
                       js_error *error) {
    if (!cJSON_IsString(item)) {
        return js_json_fail_wanting(json, item, key->name, "a list of names", error);
    }
    if (!js_name_set_add(field, item->valuestring, key->choice, error)) {
        js_error_prefix(error, "'%s'", key->name);
        js_json_locate(json, item, error);
        return false;
    }
    return true;
}

/* A list, or one string with commas, which is easier to type after --set. */
static bool read_set(const js_key *key, const js_json *json, const cJSON *item, void *field,
                     js_error *error) {
    uint64_t set = 0;
    bool ok = cJSON_IsArray(item) || add_to_set(key, json, item, &set, error);
    for (const cJSON *member = item->child; ok && member; member = member->next) {
        ok = add_to_set(key, json, member, &set, error);
    }
    int count = __builtin_popcountll(set);
    if (ok && set == 0) {
        return JS_FAIL_AT_JSON(json, item, error, "'%s' needs at least one name", key->name);
    }
    if (ok && count > key->max) {
        return JS_FAIL_AT_JSON(json, item, error, "'%s' has %d names, and %g is the most",
                               key->name, count, key->max);
    }
    *(uint64_t *)field = set;
    return ok;
}

static void write_set(const js_key *key, const void *field, js_text *text) {
    const char *lead = "[";
    for (size_t i = 0; key->choice(i); i++) {
        if (*(const uint64_t *)field >> i & 1) {
            js_text_add(text, lead);
            js_json_add_string(text, key->choice(i));
            lead = ", ";
        }
    }
    js_text_add(text, "]");
}

static bool read_note(const js_key *key, const js_json *json, const cJSON *item, void *field,
                      js_error *error) {
    (void)field;
    return cJSON_IsString(item) || js_json_fail_wanting(json, item, key->name, "a string", error);
}

static bool read_later(const js_key *key, const js_json *json, const cJSON *item, void *field,
                       js_error *error) {
    (void)key, (void)json, (void)item, (void)field, (void)error;
    return true;
}

const js_key_type js_later_key = {read_later, NULL};
const js_key_type js_whole_key = {read_whole, write_whole};
const js_key_type js_number_key = {read_number, write_number};
const js_key_type js_choice_key = {read_choice, write_choice};
const js_key_type js_set_key = {read_set, write_set};
const js_key_type js_note_key = {read_note, NULL};

const js_key *js_keys_find(js_keys keys, const char *name) {
    for (const js_key *key = keys.items; key < keys.items + keys.count; key++) {
        if (strcmp(name, key->name) == 0) {
            return key;
        }
    }
    return NULL;
}

static bool check_member(const js_key_group *groups, size_t count, const js_json *json,
                         const cJSON *object, const cJSON *member, js_error *error) {
    if (cJSON_GetObjectItemCaseSensitive(object, member->string) != member) {
        return JS_FAIL_AT_JSON(json, member, error, "'%.64s' is given twice", member->string);
    }
    js_suggestion suggestion = {.typed = member->string};
    for (const js_key_group *group = groups; group < groups + count; group++) {
        if (js_keys_find(group->keys, member->string)) {
            return true;
        }
        for (size_t i = 0; i < group->keys.count; i++) {
            js_suggestion_offer(&suggestion, group->keys.items[i].name);
        }
    }
    return JS_FAIL_AT_JSON(json, member, error, "unknown key '%.64s'%s", member->string,
                           js_suggestion_close_hint(&suggestion).text);
}

bool js_key_groups_read(const js_key_group *groups, size_t count, const js_json *json,
                        const cJSON *object, const char *what, js_error *error) {
    if (!cJSON_IsObject(object)) {
        return js_json_fail_wanting(json, object, what, "an object in { }", error);
    }
    bool ok = true;
    for (const cJSON *member = object->child; ok && member; member = member->next) {
        ok = check_member(groups, count, json, object, member, error);
    }
    for (const js_key_group *group = groups; group < groups + count; group++) {
        for (size_t i = 0; ok && i < group->keys.count; i++) {
            const js_key *key = &group->keys.items[i];
            const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key->name);
            ok = !item ||
                 key->type->read(key, json, item, (char *)group->record + key->offset, error);
        }
    }
    return ok;
}

bool js_keys_read(js_keys keys, const js_json *json, const cJSON *object, const char *what,
                  void *record, js_error *error) {
    return js_key_groups_read(&(js_key_group){keys, record}, 1, json, object, what, error);
}

/* The caller destroys it. */
static js_text value_of(const js_key *key, const void *record) {
    js_text value = {0};
    if (key->type->write) {
        key->type->write(key, (const char *)record + key->offset, &value);
    }
    return value;
}

bool js_key_differs(const js_key *key, const void *record, const void *other) {
    js_text first = value_of(key, record);
    js_text second = value_of(key, other);
    bool differs = strcmp(js_text_string(&first), js_text_string(&second)) != 0;
    js_text_destroy(&first);
    js_text_destroy(&second);
    return differs;
}

void js_keys_describe(js_keys keys, const void *defaults, js_text *text) {
    for (const js_key *key = keys.items; key < keys.items + keys.count; key++) {
        js_text value = value_of(key, defaults);
        js_text_printf(text, "  %-25s%s%s", key->name, key->meaning, value.length > 0 ? " (" : "");
        /* As --set takes it: ["a", "b"] is a,b. */
        for (size_t i = 0; i < value.length; i++) {
            js_text_add_bytes(text, &value.data[i], !strchr("[\" ]", value.data[i]));
        }
        js_text_add(text, value.length > 0 ? ")\n" : "\n");
        js_text_destroy(&value);
    }
}

void js_keys_write(js_keys keys, const void *record, const char *separator, js_text *text) {
    const char *lead = "";
    for (const js_key *key = keys.items; key < keys.items + keys.count; key++) {
        js_text value = value_of(key, record);
        if (value.length > 0) {
            js_text_printf(text, "%s\"%s\": %s", lead, key->name, value.data);
            lead = separator;
        }
        text->failed |= value.failed;
        js_text_destroy(&value);
    }
}

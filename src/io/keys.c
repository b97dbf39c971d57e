#include "io/keys.h"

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
    (void)key;
    js_json_add_number(text, *(const double *)field);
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

static bool read_note(const js_key *key, const js_json *json, const cJSON *item, void *field,
                      js_error *error) {
    (void)field;
    return cJSON_IsString(item) || js_json_fail_wanting(json, item, key->name, "a string", error);
}

const js_key_type js_whole_key = {read_whole, write_whole};
const js_key_type js_number_key = {read_number, write_number};
const js_key_type js_choice_key = {read_choice, write_choice};
const js_key_type js_note_key = {read_note, NULL};

static bool check_member(js_keys keys, const js_json *json, const cJSON *object,
                         const cJSON *member, js_error *error) {
    if (cJSON_GetObjectItemCaseSensitive(object, member->string) != member) {
        return JS_FAIL_AT_JSON(json, member, error, "'%.64s' is given twice", member->string);
    }
    js_suggestion suggestion = {.typed = member->string};
    for (size_t i = 0; i < keys.count; i++) {
        if (strcmp(member->string, keys.items[i].name) == 0) {
            return true;
        }
        js_suggestion_offer(&suggestion, keys.items[i].name);
    }
    return JS_FAIL_AT_JSON(json, member, error, "unknown key '%.64s'%s", member->string,
                           js_suggestion_close_hint(&suggestion).text);
}

bool js_keys_read(js_keys keys, const js_json *json, const cJSON *object, const char *what,
                  void *record, js_error *error) {
    if (!cJSON_IsObject(object)) {
        return js_json_fail_wanting(json, object, what, "an object in { }", error);
    }
    for (const cJSON *member = object->child; member; member = member->next) {
        if (!check_member(keys, json, object, member, error)) {
            return false;
        }
    }
    for (const js_key *key = keys.items; key < keys.items + keys.count; key++) {
        const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key->name);
        if (item && !key->type->read(key, json, item, (char *)record + key->offset, error)) {
            return false;
        }
    }
    return true;
}

void js_keys_write(js_keys keys, const void *record, const char *separator, js_text *text) {
    const char *lead = "";
    for (const js_key *key = keys.items; key < keys.items + keys.count; key++) {
        js_text value = {0};
        if (key->type->write) {
            key->type->write(key, (const char *)record + key->offset, &value);
        }
        if (value.length > 0) {
            js_text_printf(text, "%s\"%s\": %s", lead, key->name, value.data);
            lead = separator;
        }
        text->failed |= value.failed;
        js_text_destroy(&value);
    }
}

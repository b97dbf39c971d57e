#include "format/json_values.h"

#include "base/memory.h"
#include "format/json_keys.h"

#include <math.h>

enum { MOST_KEYS = 24 };

js_value js_member_of(js_value object, const char *key) {
    return (js_value){object.json, cJSON_GetObjectItemCaseSensitive(object.item, key), key};
}

js_value js_first_of(js_value list) {
    list.item = list.item && cJSON_IsArray(list.item) ? list.item->child : list.item;
    return list;
}

js_value js_next_of(js_value list, js_value item) {
    item.item = item.item == list.item ? NULL : item.item->next;
    return item;
}

size_t js_length_of(js_value list) {
    size_t count = 0;
    JS_FOR_EACH(item, list) {
        count++;
    }
    return count;
}

bool js_check_object(js_value object, const char *const *keys, js_error *error) {
    js_key rows[MOST_KEYS];
    size_t count = 0;
    for (; count < MOST_KEYS && keys[count]; count++) {
        rows[count] =
            (js_key){.name = keys[count] + (keys[count][0] == '!'), .type = &js_later_key};
    }
    if (!js_keys_read((js_keys){rows, count}, object.json, object.item, object.what, rows, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (keys[i][0] == '!' && !js_member_of(object, rows[i].name).item) {
            return JS_FAIL_AT(object, error, "this object needs the key '%s'", rows[i].name);
        }
    }
    return true;
}

bool js_read_number(js_value value, double min, double max, double *number, js_error *error) {
    js_key key = {.name = value.what, .min = min, .max = max};
    return !value.item || js_number_key.read(&key, value.json, value.item, number, error);
}

bool js_read_switch(js_value value, bool *on, js_error *error) {
    if (value.item && !cJSON_IsBool(value.item)) {
        return js_fail_wanting(value, "true or false", error);
    }
    *on = value.item ? cJSON_IsTrue(value.item) != 0 : *on;
    return true;
}

const char *js_read_name(js_value value, js_number_text *room, js_error *error) {
    const char *name = cJSON_GetStringValue(value.item);
    double number = cJSON_GetNumberValue(value.item);
    if (name && name[0] != '\0') {
        return name;
    }
    if (number >= 0 && number < 1e15 && number == floor(number)) {
        *room = js_number_rounded(number, 15);
        return room->digits;
    }
    js_fail_wanting(value, "a name or a whole number", error);
    return NULL;
}

void js_json_add_value(js_text *text, const cJSON *item) {
    if (cJSON_IsNumber(item)) {
        js_json_add_number(text, item->valuedouble);
    } else if (cJSON_IsString(item)) {
        js_json_add_string(text, item->valuestring);
    } else if (cJSON_IsBool(item)) {
        js_text_add(text, cJSON_IsTrue(item) ? "true" : "false");
    } else if (cJSON_IsNull(item)) {
        js_text_add(text, "null");
    } else {
        bool keyed = cJSON_IsObject(item);
        js_text_add(text, keyed ? "{" : "[");
        for (const cJSON *member = item->child; member; member = member->next) {
            if (keyed) {
                js_json_add_string(text, member->string);
                js_text_add(text, ": ");
            }
            js_json_add_value(text, member);
            js_text_add(text, member->next ? ", " : "");
        }
        js_text_add(text, keyed ? "}" : "]");
    }
}

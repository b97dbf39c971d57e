#include "format/json_keys.h"

#include "base/bit_set.h"

#include <assert.h>
#include <string.h>

enum { MOST_KEYS = 128 };

static bool read_whole(const js_key *key, js_json value, void *field, js_error *error) {
    return js_json_read_whole(value, key->min, key->max, field, error);
}

static void write_whole(const js_key *key, const void *field, js_json_writer *json) {
    if (*(const size_t *)field != SIZE_MAX) {
        js_json_write_count(json, key->name, *(const size_t *)field);
    }
}

static bool read_number(const js_key *key, js_json value, void *field, js_error *error) {
    return js_json_read_number(value, key->min, key->max, field, error);
}

static void write_number(const js_key *key, const void *field, js_json_writer *json) {
    if (*(const double *)field >= key->min) {
        js_json_write_number(json, key->name, *(const double *)field);
    }
}

static bool read_choice(const js_key *key, js_json value, void *field, js_error *error) {
    return js_json_read_choice(value, key->choice, field, error);
}

static void write_choice(const js_key *key, const void *field, js_json_writer *json) {
    js_json_write_string(json, key->name, key->choice(*(const size_t *)field));
}

static bool read_set(const js_key *key, js_json value, void *field, js_error *error) {
    return js_json_read_set(value, key->choice, key->max, field, error);
}

static void write_set(const js_key *key, const void *field, js_json_writer *json) {
    js_json_begin_list(json, key->name);
    for (size_t i = 0; key->choice(i); i++) {
        if (js_bits_have(field, i)) {
            js_json_write_string(json, NULL, key->choice(i));
        }
    }
    js_json_end(json);
}

void js_key_write_string(const js_key *key, const void *field, js_json_writer *json) {
    js_json_write_string(json, key->name, field);
}

static bool read_note(const js_key *key, js_json value, void *field, js_error *error) {
    (void)key, (void)field;
    return js_json_string(value) || js_json_fail_wanting(value, "a string", error);
}

const js_key_type js_whole_key = {read_whole, write_whole};
const js_key_type js_number_key = {read_number, write_number};
const js_key_type js_choice_key = {read_choice, write_choice};
const js_key_type js_set_key = {read_set, write_set};
const js_key_type js_note_key = {read_note, NULL};
const js_key_type js_later_key = {NULL, NULL};

const js_key *js_keys_find(js_keys keys, const char *name) {
    for (const js_key *key = keys.items; key < keys.items + keys.count; key++) {
        if (strcmp(name, key->name) == 0) {
            return key;
        }
    }
    return NULL;
}

bool js_key_groups_read(const js_key_group *groups, size_t count, js_json object, js_error *error) {
    const char *names[MOST_KEYS + 1] = {0};
    size_t name_count = 0;
    for (const js_key_group *group = groups; group < groups + count; group++) {
        assert(name_count + group->keys.count <= MOST_KEYS);
        for (size_t i = 0; i < group->keys.count; i++) {
            names[name_count++] = group->keys.items[i].name;
        }
    }
    bool ok = js_json_check_object(object, names, error);
    for (const js_key_group *group = groups; group < groups + count; group++) {
        for (size_t i = 0; ok && i < group->keys.count; i++) {
            const js_key *key = &group->keys.items[i];
            js_json value = js_json_member(object, key->name);
            ok = !value.item || !key->type->read ||
                 key->type->read(key, value, (char *)group->record + key->offset, error);
        }
    }
    return ok;
}

bool js_keys_read(js_keys keys, js_json object, void *record, js_error *error) {
    return js_key_groups_read(&(js_key_group){keys, record}, 1, object, error);
}

void js_keys_write(js_keys keys, const void *record, js_json_writer *json) {
    for (const js_key *key = keys.items; key < keys.items + keys.count; key++) {
        if (key->type->write) {
            key->type->write(key, (const char *)record + key->offset, json);
        }
    }
}

/* The caller destroys it. */
static js_text value_of(const js_key *key, const void *record) {
    js_text value = {0};
    js_keys_write((js_keys){key, 1}, record, &(js_json_writer){.text = &value});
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

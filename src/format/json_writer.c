#include "format/json_writer.h"

#include <assert.h>
#include <cJSON.h>
#include <math.h>

static js_json_level *open_level(js_json_writer *json) {
    assert(json->depth > 0);
    return &json->levels[json->depth - 1];
}

static void add_quoted(js_text *text, const char *string) {
    const char *at = string;
    while ((unsigned char)*at >= ' ' && *at != '"' && *at != '\\') {
        at++;
    }
    if (*at == '\0') {
        js_text_add(text, "\"");
        js_text_add(text, string);
        js_text_add(text, "\"");
        return;
    }
    cJSON *item = cJSON_CreateStringReference(string);
    char *escaped = cJSON_PrintUnformatted(item);
    text->failed |= !escaped;
    js_text_add(text, escaped ? escaped : "");
    cJSON_free(escaped);
    cJSON_Delete(item);
}

static void add_space(js_json_writer *json, const char *on_same_line) {
    if (json->breaks) {
        js_text_printf(json->text, "\n%*s", json->break_indent, "");
    } else {
        js_text_add(json->text, on_same_line);
    }
    json->breaks = false;
}

/* Writes all that goes before a value, and returns the text to add the value to. */
static js_text *begin_item(js_json_writer *json, const char *key) {
    if (json->depth == 0) {
        return json->text;
    }
    js_json_level *level = open_level(json);
    if (level->indent >= 0 && (level->has_items || level->breaks_first)) {
        js_json_break(json, level->indent);
    }
    js_text_add(json->text, level->has_items ? "," : "");
    add_space(json, level->has_items && !level->compact ? " " : "");
    level->has_items = true;
    if (level->closer == '}') {
        add_quoted(json->text, key);
        js_text_add(json->text, ": ");
    }
    return json->text;
}

static void begin_level(js_json_writer *json, const char *key, const char brackets[2]) {
    assert(json->depth < JS_JSON_MOST_LEVELS);
    js_text_add_bytes(begin_item(json, key), brackets, 1);
    bool compact = json->depth > 0 && open_level(json)->compact;
    json->levels[json->depth++] = (js_json_level){brackets[1], .compact = compact, .indent = -1};
}

void js_json_begin_object(js_json_writer *json, const char *key) {
    begin_level(json, key, "{}");
}

void js_json_begin_list(js_json_writer *json, const char *key) {
    begin_level(json, key, "[]");
}

void js_json_end(js_json_writer *json) {
    add_space(json, "");
    js_text_add_bytes(json->text, &open_level(json)->closer, 1);
    json->depth--;
}

void js_json_end_line(js_json_writer *json) {
    js_json_end(json);
    js_text_add(json->text, "\n");
}

void js_json_write_verbatim(js_json_writer *json, const char *key, const char *value) {
    js_text_add(begin_item(json, key), value);
}

void js_json_write_string(js_json_writer *json, const char *key, const char *string) {
    if (string) {
        add_quoted(begin_item(json, key), string);
    } else {
        js_json_write_verbatim(json, key, "null");
    }
}

/* cJSON's own printing can lose a number's last bit. */
void js_json_write_number(js_json_writer *json, const char *key, double number) {
    js_json_write_verbatim(json, key, isfinite(number) ? js_number_format(number).digits : "null");
}

void js_json_write_numbers(js_json_writer *json, const char *key, const double *list,
                           size_t count) {
    js_json_begin_list(json, key);
    for (size_t i = 0; i < count; i++) {
        js_json_write_number(json, NULL, list[i]);
    }
    js_json_end(json);
}

void js_json_write_count(js_json_writer *json, const char *key, size_t count) {
    js_text_printf(begin_item(json, key), "%zu", count);
}

void js_json_write_switch(js_json_writer *json, const char *key, bool on) {
    js_json_write_verbatim(json, key, on ? "true" : "false");
}

void js_json_write_rounded(js_json_writer *json, const char *key, double number, int decimals) {
    js_text_printf(begin_item(json, key), "%.*f", decimals, number);
}

void js_json_write_text(js_json_writer *json, const char *key, js_text *text) {
    js_json_write_string(json, key, js_text_string(text));
    json->text->failed |= text->failed;
    js_text_destroy(text);
}

/* Each level has a writer of its own, since a value may nest deeper than one writer can. */
void js_json_write_value(js_json_writer *json, const char *key, js_json value) {
    js_json_writer inner = {.text = begin_item(json, key)};
    if (js_json_is_object(value)) {
        js_json_begin_object(&inner, NULL);
        JS_JSON_EACH_MEMBER(member, value) {
            js_json_write_value(&inner, member.name, member);
        }
        js_json_end(&inner);
    } else if (js_json_is_list(value)) {
        js_json_begin_list(&inner, NULL);
        JS_JSON_EACH(item, value) {
            js_json_write_value(&inner, NULL, item);
        }
        js_json_end(&inner);
    } else if (js_json_is_number(value)) {
        js_json_write_number(&inner, NULL, js_json_number(value));
    } else if (cJSON_IsBool(value.item)) {
        js_json_write_switch(&inner, NULL, cJSON_IsTrue(value.item) != 0);
    } else {
        js_json_write_string(&inner, NULL, js_json_string(value));
    }
}

void js_json_hanging(js_json_writer *json, int indent) {
    open_level(json)->indent = indent;
}

void js_json_one_a_line(js_json_writer *json, int indent) {
    js_json_hanging(json, indent);
    open_level(json)->breaks_first = true;
}

void js_json_begin_lines(js_json_writer *json, const char *key, int indent) {
    js_json_begin_list(json, key);
    js_json_one_a_line(json, indent);
}

void js_json_compact(js_json_writer *json) {
    open_level(json)->compact = true;
}

void js_json_break(js_json_writer *json, int indent) {
    json->breaks = true;
    json->break_indent = indent;
}

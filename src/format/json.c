#include "format/json.h"

#include "base/words.h"
#include "format/text_file.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* cJSON would end a string there, and so mistake it for another. */
static const char *find_escaped_nul(const char *text) {
    const char *at = strchr(text, '\\');
    while (at && at[1] && strncmp(at, "\\u0000", strlen("\\u0000")) != 0) {
        at = strchr(at + 2, '\\');
    }
    return at && at[1] ? at : NULL;
}

static size_t depth_at(const char *text, const char *position) {
    size_t depth = 0;
    bool in_string = false;
    for (const char *at = text; at < position; at++) {
        in_string ^= *at == '"';
        depth += !in_string && (*at == '[' || *at == '{');
        depth -= !in_string && depth > 0 && (*at == ']' || *at == '}');
        at += in_string && *at == '\\';
    }
    return depth;
}

_Static_assert(CJSON_NESTING_LIMIT == 1000, "the message and docs/limits.md say so");

cJSON *js_json_tree(const char *text, js_json_fault *fault) {
    *fault = (js_json_fault){.at = text};
    errno = 0;
    cJSON *root = cJSON_ParseWithOpts(text, &fault->at, true);
    if (!root) {
        fault->out_of_memory = errno == ENOMEM;
        if (depth_at(text, fault->at) >= CJSON_NESTING_LIMIT) {
            fault->cause = "lists and objects may nest 1000 levels at most";
        }
    } else if (find_escaped_nul(text)) {
        *fault = (js_json_fault){.at = find_escaped_nul(text), .cause = "no name may hold \\u0000"};
        cJSON_Delete(root);
        root = NULL;
    }
    return root;
}

static size_t line_at(const char *source, const char *position) {
    size_t line = 1;
    for (const char *at = source; at < position; at++) {
        line += *at == '\n';
    }
    return line;
}

static bool fail_on_syntax(const js_json *json, const char *fault, js_error *error) {
    const char *source = js_text_string(&json->source);
    if (!strpbrk(source, "{[")) {
        return JS_FAIL_INPUT(
            error, "%s:1: a JSON file is wanted here, and this is none%s", json->origin,
            strcasestr(source, "machine") ? "; a CSV file of jobs goes with --instance" : "");
    }
    const char *line_start = fault;
    while (line_start > source && line_start[-1] != '\n') {
        line_start--;
    }
    return JS_FAIL_INPUT(
        error, "%s:%zu:%zu: not valid JSON: %s", json->origin, line_at(source, fault),
        js_display_width(line_start, (size_t)(fault - line_start)) + 1,
        *fault == '\0' ? "the text ends too early"
                       : "look just before here for a comment, or a missing or extra comma, "
                         "quote or bracket");
}

static bool parse_source(js_json *json, js_error *error) {
    js_json_fault fault;
    const char *source = js_text_string(&json->source);
    json->root = js_json_tree(source, &fault);
    if (fault.out_of_memory) {
        return JS_FAIL_SYSTEM(error, "%s: out of memory", json->origin);
    }
    if (fault.cause) {
        return JS_FAIL_INPUT(error, "%s:%zu: %s", json->origin, line_at(source, fault.at),
                             fault.cause);
    }
    return json->root || fail_on_syntax(json, fault.at, error);
}

bool js_json_read(js_json *json, const char *path, js_error *error) {
    *json = (js_json){.origin = path};
    return js_text_file_read(path, JS_MAX_JSON_BYTES, &json->source, error) &&
           parse_source(json, error);
}

bool js_json_parse(js_json *json, const char *origin, const char *text, js_error *error) {
    *json = (js_json){.origin = origin};
    if (strnlen(text, JS_MAX_JSON_BYTES + 1) > JS_MAX_JSON_BYTES) {
        return JS_FAIL_INPUT(error, "%s: this JSON is over the limit of %zu MB", origin,
                             JS_MAX_JSON_BYTES / 1000000);
    }
    js_text_add(&json->source, text);
    for (char *at = json->source.data; at && (at = strchr(at, '\r'));) {
        *at = ' '; /* finding lines counts on "\n" alone */
    }
    return js_text_check(&json->source, error) && parse_source(json, error);
}

bool js_json_from_flag(js_json *json, const char *flag, const char *key, const char *value,
                       js_error *error) {
    *json = (js_json){.origin = flag, .root = cJSON_CreateObject()};
    cJSON *item = js_json_tree(value, &(js_json_fault){0});
    item = item ? item : cJSON_CreateString(value);
    if (!cJSON_AddItemToObject(json->root, key, item)) {
        cJSON_Delete(item);
        return js_out_of_memory(error);
    }
    return true;
}

const cJSON *js_json_config(const js_json *json) {
    const cJSON *config = cJSON_GetObjectItemCaseSensitive(json->root, "config");
    return config && cJSON_HasObjectItem(json->root, "versions") ? config : json->root;
}

void js_json_destroy(js_json *json) {
    cJSON_Delete(json->root);
    js_text_destroy(&json->source);
    json->root = NULL;
}

/* cJSON keeps no positions. But values come in the same order in its tree as in the text, so
 * counting the values before an item finds it again. */
static bool count_values_before(const cJSON *node, const cJSON *item, size_t *count) {
    if (node == item) {
        return true;
    }
    ++*count;
    for (const cJSON *child = node->child; child; child = child->next) {
        if (count_values_before(child, item, count)) {
            return true;
        }
    }
    return false;
}

/* The text is known to be valid JSON. */
static const char *token_end(const char *at) {
    if (*at == '{' || *at == '[') {
        return at + 1;
    }
    if (*at != '"') {
        return at + strcspn(at, ",]} \t\n");
    }
    for (at++; *at != '"'; at++) {
        at += *at == '\\';
    }
    return at + 1;
}

static const char *find_value(const char *at, size_t values_before) {
    for (;;) {
        at += strspn(at, ",:]} \t\n");
        const char *end = token_end(at);
        bool is_key = *at == '"' && end[strspn(end, " \t\n")] == ':';
        if (*at == '\0' || (!is_key && values_before-- == 0)) {
            return at;
        }
        at = end;
    }
}

void js_json_locate(const js_json *json, const cJSON *item, js_error *error) {
    size_t before = 0;
    const char *source = json->source.data;
    if (source && count_values_before(json->root, item, &before)) {
        js_error_prefix(error, "%s:%zu", json->origin, line_at(source, find_value(source, before)));
    } else {
        js_error_prefix(error, "%s", json->origin);
    }
}

void js_json_say_wanted(const cJSON *item, const char *key, const char *wanted, js_error *error) {
    char *value = cJSON_PrintUnformatted(item);
    bool overflowed = cJSON_IsNumber(item) && !isfinite(item->valuedouble); /* prints as null */
    js_error_set(error, JS_ERROR_INPUT, "'%s' must be %s, not %.64s", key, wanted,
                 value && !overflowed ? value : "this");
    cJSON_free(value);
}

bool js_json_fail_wanting(const js_json *json, const cJSON *item, const char *key,
                          const char *wanted, js_error *error) {
    js_json_say_wanted(item, key, wanted, error);
    js_json_locate(json, item, error);
    return false;
}

void js_json_resolve_path(const js_json *json, const char *path, js_text *resolved) {
    const char *slash = json->source.data ? strrchr(json->origin, '/') : NULL;
    if (slash && path[0] != '/') {
        js_text_add_bytes(resolved, json->origin, (size_t)(slash - json->origin) + 1);
    }
    js_text_add(resolved, path);
}

bool js_json_add_record(js_text *text, const char *path, js_error *error) {
    js_json json;
    bool ok = js_json_read(&json, path, error);
    if (ok && (js_json_config(&json) == json.root || !cJSON_IsObject(js_json_config(&json)))) {
        ok = JS_FAIL_AT_JSON(&json, json.root, error,
                             "this is no record of a run or a study: it lacks their 'config'");
    }
    char *printed = ok ? cJSON_PrintUnformatted(json.root) : NULL;
    ok = ok && (printed || js_out_of_memory(error));
    js_text_add(text, ok ? printed : "");
    cJSON_free(printed);
    js_json_destroy(&json);
    return ok;
}

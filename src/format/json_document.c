#include "format/json_document.h"

#include "base/words.h"
#include "format/text_file.h"

#include <cJSON.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Why a text gave no tree, and where. */
typedef struct {
    const char *at;
    const char *cause; /* NULL for plain bad syntax */
    bool out_of_memory;
} parse_fault;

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

_Static_assert(CJSON_NESTING_LIMIT == 1000, "the message and docs/reference/limits.md say so");

/* cJSON's parser, with the causes that it does not tell apart. */
static cJSON *parse_tree(const char *text, parse_fault *fault) {
    *fault = (parse_fault){.at = text};
    errno = 0;
    cJSON *root = cJSON_ParseWithOpts(text, &fault->at, true);
    if (!root) {
        fault->out_of_memory = errno == ENOMEM;
        if (depth_at(text, fault->at) >= CJSON_NESTING_LIMIT) {
            fault->cause = "lists and objects may nest 1000 levels at most";
        }
    } else if (find_escaped_nul(text)) {
        *fault = (parse_fault){.at = find_escaped_nul(text), .cause = "no name may hold \\u0000"};
        cJSON_Delete(root);
        root = NULL;
    }
    return root;
}

/* After a comma, cJSON points one past a closing brace, which may be the end of the text. */
static bool ends_too_early(const char *source, const char *fault) {
    if (*fault != '\0' || fault[-1] != '}') {
        return *fault == '\0';
    }
    const char *before = fault - 1;
    while (before > source && strchr(" \t\r\n", before[-1])) {
        before--;
    }
    return before == source || before[-1] != ',';
}

static bool fail_on_syntax(const js_json_document *document, const char *fault, js_error *error) {
    const char *source = js_text_string(&document->source);
    if (!strpbrk(source, "{[")) {
        return JS_FAIL_INPUT(
            error, "%s:1: a JSON file is wanted here, and this is none%s", document->origin,
            strcasestr(source, "machine") ? "; a CSV file of jobs goes with --instance" : "");
    }
    const char *line_start = fault;
    while (line_start > source && line_start[-1] != '\n') {
        line_start--;
    }
    return JS_FAIL_INPUT(error, "%s:%zu:%zu: not valid JSON: %s", document->origin,
                         js_line_at(source, fault),
                         js_display_width(line_start, (size_t)(fault - line_start)) + 1,
                         ends_too_early(source, fault)
                             ? "the text ends too early"
                             : "look just before here for a comment, or a missing or extra comma, "
                               "quote or bracket");
}

static bool parse_source(js_json_document *document, js_error *error) {
    parse_fault fault;
    const char *source = js_text_string(&document->source);
    document->tree = parse_tree(source, &fault);
    if (fault.out_of_memory) {
        return JS_FAIL(error, JS_ERROR_MEMORY, "%s: out of memory", document->origin);
    }
    if (fault.cause) {
        return JS_FAIL_INPUT(error, "%s:%zu: %s", document->origin, js_line_at(source, fault.at),
                             fault.cause);
    }
    return document->tree || fail_on_syntax(document, fault.at, error);
}

bool js_json_read_file(js_json_document *document, const char *path, js_error *error) {
    *document = (js_json_document){.origin = path};
    return js_text_file_read(path, JS_MAX_JSON_BYTES, &document->source, error) &&
           parse_source(document, error);
}

bool js_json_parse(js_json_document *document, const char *origin, const char *text,
                   js_error *error) {
    *document = (js_json_document){.origin = origin};
    if (strnlen(text, JS_MAX_JSON_BYTES + 1) > JS_MAX_JSON_BYTES) {
        return JS_FAIL_INPUT(error, "%s: this JSON is over the limit of %zu MB", origin,
                             JS_MAX_JSON_BYTES / 1000000);
    }
    js_text_add(&document->source, text);
    for (char *at = document->source.data; at && (at = strchr(at, '\r'));) {
        *at = ' '; /* finding lines counts on "\n" alone */
    }
    return js_text_check(&document->source, error) && parse_source(document, error);
}

bool js_json_parse_line(js_json_document *document, const char *line, js_error *error) {
    parse_fault fault;
    *document = (js_json_document){.tree = parse_tree(line, &fault)};
    if (fault.out_of_memory) {
        return js_out_of_memory(error);
    }
    if (fault.cause) {
        return JS_FAIL_INPUT(error, "%s", fault.cause);
    }
    return document->tree ||
           JS_FAIL_INPUT(error, "not valid JSON at column %zu; each line holds one whole object",
                         js_display_width(line, (size_t)(fault.at - line)) + 1);
}

bool js_json_from_flag(js_json_document *document, const char *flag, const char *key,
                       const char *value, js_error *error) {
    *document = (js_json_document){.origin = flag, .tree = cJSON_CreateObject()};
    cJSON *item = parse_tree(value, &(parse_fault){0});
    item = item ? item : cJSON_CreateString(value);
    if (!cJSON_AddItemToObject(document->tree, key, item)) {
        cJSON_Delete(item);
        return js_out_of_memory(error);
    }
    return true;
}

void js_json_destroy(js_json_document *document) {
    cJSON_Delete(document->tree);
    js_text_destroy(&document->source);
    free((void *)document->in_order);
    document->tree = NULL;
    document->in_order = NULL;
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

static bool find_place(const js_json_document *document, const cJSON *item, size_t *before) {
    if (!document->in_order) {
        return count_values_before(document->tree, item, before);
    }
    while (*before < document->value_count && document->in_order[*before] != item) {
        ++*before;
    }
    return *before < document->value_count;
}

void js_json_locate(const js_json_document *document, const cJSON *item, js_error *error) {
    size_t before = 0;
    const char *source = document->source.data;
    if (source && find_place(document, item, &before)) {
        js_error_prefix(error, "%s:%zu", document->origin,
                        js_line_at(source, find_value(source, before)));
    } else if (document->origin) {
        js_error_prefix(error, "%s", document->origin);
    }
}

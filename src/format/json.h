/* A JSON document that can say which line a value came from. For use inside io only. */
#ifndef JS_FORMAT_JSON_H
#define JS_FORMAT_JSON_H

#include "format/json_text.h"

#include <cjson/cJSON.h>

/* Why a text gave no tree, and where. */
typedef struct {
    const char *at;
    const char *cause; /* NULL for plain bad syntax */
    bool out_of_memory;
} js_json_fault;

/* cJSON's parser, with the causes that it does not tell apart. The caller deletes the tree. */
cJSON *js_json_tree(const char *text, js_json_fault *fault);

typedef struct {
    const char *origin; /* borrowed: a path, or a flag such as "--set" */
    js_text source;     /* empty unless it is a file */
    cJSON *root;
} js_json;

/* Destroy the document afterwards, also on failure. */
bool js_json_read(js_json *json, const char *path, js_error *error);

/* The same for a config, whose path may also be the name of a preset. A file comes first. */
bool js_json_read_config(js_json *json, const char *path, js_error *error);

/* The same for text that is built into the program. */
bool js_json_parse(js_json *json, const char *origin, const char *text, js_error *error);

/* The object {key: value} from the command line. A value that is not JSON is a string. */
bool js_json_from_flag(js_json *json, const char *flag, const char *key, const char *value,
                       js_error *error);

/* The "config" of a run.json; any other document as it is. */
const cJSON *js_json_config(const js_json *json);

void js_json_destroy(js_json *json);

/* Puts "file:line: " before the error's message. */
void js_json_locate(const js_json *json, const cJSON *item, js_error *error);

#define JS_FAIL_AT_JSON(json, item, error, ...)                                                    \
    (js_error_set(error, JS_ERROR_INPUT, __VA_ARGS__), js_json_locate(json, item, error), false)

/* Sets the error "'key' must be <wanted>, not <the value>". */
void js_json_say_wanted(const cJSON *item, const char *key, const char *wanted, js_error *error);

/* Fails with that, and says where. */
bool js_json_fail_wanting(const js_json *json, const cJSON *item, const char *key,
                          const char *wanted, js_error *error);

/* A path written in a file is relative to that file. */
void js_json_resolve_path(const js_json *json, const char *path, js_text *resolved);

#endif

/* Writing JSON. The writer adds all commas, quotes and brackets:
 *
 *     js_json_writer json = {.text = &text};
 *     js_json_begin_object(&json, NULL);
 *     js_json_write_number(&json, "time", 3.5);
 *     js_json_end(&json);
 *
 * Each value comes with its key, which is not used outside an object. */
#ifndef JS_FORMAT_JSON_WRITER_H
#define JS_FORMAT_JSON_WRITER_H

#include "format/json.h"

enum { JS_JSON_MOST_LEVELS = 12 };

typedef struct {
    char closer;
    bool has_items;
    bool compact;
    bool breaks_first;
    int indent; /* of the lines of its items; negative while they share one */
} js_json_level;

/* Starts with just its text, which remembers any failure. */
typedef struct {
    js_text *text;
    size_t depth;
    js_json_level levels[JS_JSON_MOST_LEVELS];
    bool breaks;
    int break_indent;
} js_json_writer;

void js_json_begin_object(js_json_writer *json, const char *key);
void js_json_begin_list(js_json_writer *json, const char *key);
/* A list with each item on a new line. */
void js_json_begin_lines(js_json_writer *json, const char *key, int indent);
void js_json_end(js_json_writer *json);

/* NULL, and a number that is not finite, are written as null. Numbers lose nothing. */
void js_json_write_string(js_json_writer *json, const char *key, const char *string);
void js_json_write_number(js_json_writer *json, const char *key, double number);
void js_json_write_numbers(js_json_writer *json, const char *key, const double *list, size_t count);
void js_json_write_count(js_json_writer *json, const char *key, size_t count);
void js_json_write_switch(js_json_writer *json, const char *key, bool on);
void js_json_write_rounded(js_json_writer *json, const char *key, double number, int decimals);
/* The text's content as a string. It destroys the text. */
void js_json_write_text(js_json_writer *json, const char *key, js_text *text);
/* A value that was read, on one line. */
void js_json_write_value(js_json_writer *json, const char *key, js_json value);
/* A value that is JSON text already. */
void js_json_write_verbatim(js_json_writer *json, const char *key, const char *value);

/* Items share a line, with a space after each comma. These three change that for the open object
 * or list: each item on a new line, each but the first, or no spaces. The last is inherited. */
void js_json_one_a_line(js_json_writer *json, int indent);
void js_json_hanging(js_json_writer *json, int indent);
void js_json_compact(js_json_writer *json);
/* The next item, or the closing bracket, starts a new line. */
void js_json_break(js_json_writer *json, int indent);
/* Ends the outermost value, and its line. */
void js_json_end_line(js_json_writer *json);

#endif

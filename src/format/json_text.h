/* Writing JSON. */
#ifndef JS_FORMAT_JSON_TEXT_H
#define JS_FORMAT_JSON_TEXT_H

#include "base/text.h"

/* To read, that is. Its tree can take forty times as much. */
#define JS_MAX_JSON_BYTES ((size_t)500000000)

/* Appends a quoted, escaped string. */
void js_json_add_string(js_text *text, const char *string);

/* Appends a number without loss, or null for one that is not finite. */
void js_json_add_number(js_text *text, double value);

/* Appends the object that a run.json or a study.json holds. */
bool js_json_add_record(js_text *text, const char *path, js_error *error);

/* For two configs as they are written, with a key on each line. An error quotes the first lines
 * that differ; `what` is "run" or "study". */
bool js_json_check_same(const char *what, const char *stored, const char *wanted, js_error *error);

#endif

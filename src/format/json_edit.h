/* Changes a document's tree. The values that it was read with keep their lines in messages, and
 * added ones have none. Each function gives false when out of memory. */
#ifndef JS_FORMAT_JSON_EDIT_H
#define JS_FORMAT_JSON_EDIT_H

#include "format/json.h"

/* Call it before the first change. */
bool js_json_begin_edits(js_json_document *document);

/* Appends a copy of `value` to a list, or under its own name to an object. */
bool js_json_append(js_json container, js_json value);

/* Moves a list's first items to its end. */
void js_json_rotate(js_json list, size_t count);

/* To a list. */
bool js_json_append_string(js_json list, const char *string);

/* Makes a member that is no list the one item of a list. Returns that, or an absent value. */
js_json js_json_make_list(js_json object, const char *key);

/* Adds or replaces a member. The first returns it, or an absent value. */
js_json js_json_set_list(js_json object, const char *key);
bool js_json_set_number(js_json object, const char *key, double number);

/* These do nothing if there is no such member. */
void js_json_remove(js_json object, const char *key);
void js_json_move_to_end(js_json object, const char *key);

#endif

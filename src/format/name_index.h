/* Finds names that people would take for the same: "Lathe 1", "LATHE1", and "Lathe 1" with a
 * no-break space or in another Unicode form. */
#ifndef JS_FORMAT_NAME_INDEX_H
#define JS_FORMAT_NAME_INDEX_H

#include "base/interner.h"
#include "base/text.h"

/* What counts as the same name. */
typedef enum { JS_ANY_CASE_AND_SPACES, JS_ANY_SPACES, JS_SAME_LETTERS } js_likeness;

/* Replaces `key` by bytes that are equal just for names that are alike. */
void js_name_key(const char *name, js_likeness likeness, js_text *key);

/* But for case and spaces. Out of memory, only the same letters are. */
bool js_same_name(const char *a, const char *b);

/* Starts with just its likeness. Running out of memory is remembered in `key`. */
typedef struct {
    js_likeness likeness;
    js_interner keys;
    size_t *numbers;
    size_t capacity;
    js_text key;
} js_name_index;

/* Returns the number of the first name like this one that was added, which may be `number`. */
size_t js_name_index_add(js_name_index *index, const char *name, size_t number);

/* Adds each under its number in the interner. */
void js_name_index_add_all(js_name_index *index, const js_interner *names);

/* That first number, or JS_NOT_FOUND. */
size_t js_name_index_find(js_name_index *index, const char *name);

/* Frees it, and fails if it ever ran out of memory. */
bool js_name_index_finish(js_name_index *index, js_error *error);

#endif

/* A JSON object's keys as a table, with a row for each. Reading, checking, writing and help all
 * follow from it. */
#ifndef JS_FORMAT_JSON_KEYS_H
#define JS_FORMAT_JSON_KEYS_H

#include "format/json_writer.h"

typedef struct js_key js_key;

/* How one kind of value moves between JSON and the field at a key's offset. */
typedef struct {
    bool (*read)(const js_key *key, js_json value, void *field, js_error *error);
    /* NULL for a key that is never written. It may also choose to write nothing. */
    void (*write)(const js_key *key, const void *field, js_json_writer *json);
} js_key_type;

struct js_key {
    const char *name;
    const js_key_type *type;
    size_t offset;
    double min;
    double max;
    const char *(*choice)(size_t index); /* NULL past the last; "" for a gap in a set */
    const char *meaning;
};

/* Defines a key's `choice`: a function that gives these names by their index. */
#define JS_CHOICE_NAMES(function, ...)                                                             \
    static const char *function(size_t index) {                                                    \
        static const char *const names[] = {__VA_ARGS__};                                          \
        return index < sizeof names / sizeof *names ? names[index] : NULL;                         \
    }

typedef struct {
    const js_key *items;
    size_t count;
} js_keys;

extern const js_key_type js_whole_key;  /* a size_t from min to max; SIZE_MAX is not written */
extern const js_key_type js_number_key; /* a double from min to max; below min is not written */
extern const js_key_type js_choice_key; /* a size_t: the index of one of the choices */
extern const js_key_type js_set_key;    /* uint64_t words: a bit for each of 1 to max choices */
extern const js_key_type js_note_key;   /* any string, for the file's readers; not stored */
extern const js_key_type js_later_key;  /* anything; its reader deals with it afterwards */

/* The `write` of a type whose field is an array of characters. */
void js_key_write_string(const js_key *key, const void *field, js_json_writer *json);

/* Reads every member of `object` into `record`, in the table's order. An unknown or repeated key
 * is an error that names it. */
bool js_keys_read(js_keys keys, js_json object, void *record, js_error *error);

/* The same for an object whose keys go to several records, group by group. */
typedef struct {
    js_keys keys;
    void *record;
} js_key_group;

bool js_key_groups_read(const js_key_group *groups, size_t count, js_json object, js_error *error);

/* NULL when no key has that name. */
const js_key *js_keys_find(js_keys keys, const char *name);

/* Whether two records would be written with different values for the key. */
bool js_key_differs(const js_key *key, const void *record, const void *other);

/* Appends a line for each key, with its meaning and its value in `defaults`. */
void js_keys_describe(js_keys keys, const void *defaults, js_text *text);

/* Adds them to the open object. */
void js_keys_write(js_keys keys, const void *record, js_json_writer *json);

#endif

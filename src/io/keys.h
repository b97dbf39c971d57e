/* A JSON object's keys as a table. Reading, checking, writing and help all follow from one row
 * for each key. For use inside io only. */
#ifndef JS_IO_KEYS_H
#define JS_IO_KEYS_H

#include "io/json.h"

typedef struct js_key js_key;

/* How one kind of value moves between JSON and the field at a key's offset. */
typedef struct {
    bool (*read)(const js_key *key, const js_json *json, const cJSON *item, void *field,
                 js_error *error);
    /* NULL for a key that is never written. Writing nothing leaves the key out. */
    void (*write)(const js_key *key, const void *field, js_text *text);
} js_key_type;

struct js_key {
    const char *name;
    const js_key_type *type;
    size_t offset;
    double min;
    double max;
    const char *(*choice)(size_t index); /* NULL past the last */
    const char *meaning;
};

typedef struct {
    const js_key *items;
    size_t count;
} js_keys;

extern const js_key_type js_whole_key;  /* a size_t from min to max; SIZE_MAX is not written */
extern const js_key_type js_number_key; /* a double from min to max */
extern const js_key_type js_choice_key; /* a size_t: the index of one of the choices */
extern const js_key_type js_note_key;   /* any string, for the file's readers; not stored */

/* Reads every member of `object` into `record`, in the table's order. An unknown or repeated key
 * is an error that names it. `what` names the object in messages. */
bool js_keys_read(js_keys keys, const js_json *json, const cJSON *object, const char *what,
                  void *record, js_error *error);

/* Appends `"key": value` for each key, with `separator` between them. */
void js_keys_write(js_keys keys, const void *record, const char *separator, js_text *text);

#endif

/* Reading JSON values. An error names the value, its file and its line:
 *
 *     js_json shop = js_json_root(&document, "shop");
 *     double time = 0;
 *     ok = js_json_check_object(shop, JS_KEYS("machines", "!time"), error) &&
 *          js_json_read_number(js_json_member(shop, "time"), 0, 60, &time, error);
 */
#ifndef JS_FORMAT_JSON_H
#define JS_FORMAT_JSON_H

#include "base/file.h"
#include "base/number.h"
#include "format/json_document.h"

#include <stdint.h>

/* Borrowed from its document. An absent value has no members and no items, and is of no type. */
typedef struct {
    const js_json_document *document; /* with NULL, errors do not say where */
    const struct cJSON *item;         /* NULL when it is absent */
    const char *name;                 /* for messages: its key, or that of its list */
} js_json;

js_json js_json_root(const js_json_document *document, const char *name);
js_json js_json_member(js_json object, const char *key);

static inline bool js_json_has(js_json object, const char *key) {
    return js_json_member(object, key).item != NULL;
}

bool js_json_is_object(js_json value);
bool js_json_is_list(js_json value);
bool js_json_is_number(js_json value);
bool js_json_is_null(js_json value);
/* For a value of another type, these give NULL and NaN. */
const char *js_json_string(js_json value);
double js_json_number(js_json value);
bool js_json_is_whole(js_json value, double min, double max);

/* Goes through a list's items. Any other value counts as a list of one. */
js_json js_json_first(js_json list);
js_json js_json_next(js_json list, js_json item);
size_t js_json_length(js_json list);
#define JS_JSON_EACH(each, list)                                                                   \
    for (js_json each = js_json_first(list); (each).item; (each) = js_json_next(list, each))

/* Goes through an object's members. Each has its key as its name. */
js_json js_json_first_member(js_json object);
js_json js_json_next_member(js_json member);
size_t js_json_member_count(js_json object);
#define JS_JSON_EACH_MEMBER(each, object)                                                          \
    for (js_json each = js_json_first_member(object); (each).item;                                 \
         (each) = js_json_next_member(each))

/* These three always give false. The first says where the error so far happened. */
static inline bool js_json_fail_at(js_json value, js_error *error) {
    if (value.document) {
        js_json_locate(value.document, value.item, error);
    }
    return false;
}

#define JS_FAIL_AT(value, error, ...)                                                              \
    (js_error_set(error, JS_ERROR_INPUT, __VA_ARGS__), js_json_fail_at(value, error))

/* "'name' must be <wanted>, not <the value>". */
void js_json_say_wanted(js_json value, const char *wanted, js_error *error);

static inline bool js_json_fail_wanting(js_json value, const char *wanted, js_error *error) {
    js_json_say_wanted(value, wanted, error);
    return js_json_fail_at(value, error);
}

/* It must be an object with no other keys than these, each once. A key that starts with ! must be
 * there. The second checks only for unknown and repeated keys, and names an unknown one after
 * the words of `refusal`. */
#define JS_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})
bool js_json_check_object(js_json object, const char *const *keys, js_error *error);
bool js_json_check_keys(js_json object, const char *const *keys, const char *refusal,
                        js_error *error);

/* These leave the result alone when the value is absent. */
bool js_json_read_finite(js_json value, double *number, js_error *error);
bool js_json_read_number(js_json value, double min, double max, double *number, js_error *error);
bool js_json_read_whole(js_json value, double min, double max, size_t *number, js_error *error);
bool js_json_read_switch(js_json value, bool *on, js_error *error);
/* `choices` gives NULL past the last. */
bool js_json_read_choice(js_json value, const char *(*choices)(size_t), size_t *index,
                         js_error *error);
/* A bit for each of 1 to `most` choices, from a list or from one string with commas. The set
 * has a word for every 64 choices. */
bool js_json_read_set(js_json value, const char *(*choices)(size_t), double most, uint64_t *set,
                      js_error *error);

/* A string that is not empty, or a whole number, whose digits go into `room`. NULL on failure. */
const char *js_json_read_name(js_json value, js_number_text *room, js_error *error);
/* A string that is a path. One that is written in a file is relative to that file. */
js_path js_json_path(js_json value);

#endif

/* Reading an object's members one by one, where a table of keys (keys.h) does not fit. Every error
 * says where. For use inside io only. */
#ifndef JS_FORMAT_JSON_VALUES_H
#define JS_FORMAT_JSON_VALUES_H

#include "base/number.h"
#include "format/json.h"

/* Times and factors in JSON stay below this, which keeps generated ones far below JS_MAX_TIME. */
#define JS_GREATEST_JSON_TIME 1e9

typedef struct js_value {
    const js_json *json;
    const cJSON *item;
    const char *what; /* names it in messages */
} js_value;

/* Its item is NULL if there is no such member. */
js_value js_member_of(js_value object, const char *key);

/* Goes through a list's items. Any other value counts as a list of one, and none as empty. */
js_value js_first_of(js_value list);
js_value js_next_of(js_value list, js_value item);
size_t js_length_of(js_value list);

#define JS_FOR_EACH(each, list)                                                                    \
    for (js_value each = js_first_of(list); (each).item; (each) = js_next_of(list, each))

#define JS_FAIL_AT(value, error, ...)                                                              \
    JS_FAIL_AT_JSON((value).json, (value).item, error, __VA_ARGS__)

/* These two always return false: "'what' must be <wanted>", and the error so far with its line. */
static inline bool js_fail_wanting(js_value value, const char *wanted, js_error *error) {
    js_json_fail_wanting(value.json, value.item, value.what, wanted, error);
    return false;
}

static inline bool js_fail_there(js_value value, js_error *error) {
    js_json_locate(value.json, value.item, error);
    return false;
}

/* It must be an object with no other keys than these, up to a NULL. A key that starts with ! must
 * be there. */
bool js_check_object(js_value object, const char *const *keys, js_error *error);

#define JS_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* These leave the result alone when the value is absent. */
bool js_read_number(js_value value, double min, double max, double *number, js_error *error);
bool js_read_switch(js_value value, bool *on, js_error *error);

/* A string that is not empty, or a whole number, whose digits go into `room`. NULL on failure. */
const char *js_read_name(js_value value, js_number_text *room, js_error *error);

/* Appends any value on one line, with its numbers exact. */
void js_json_add_value(js_text *text, const cJSON *item);

#endif

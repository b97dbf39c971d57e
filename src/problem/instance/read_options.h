/* What a user can say about how files of jobs are read, by flags or by config keys. */
#ifndef JS_PROBLEM_INSTANCE_READ_OPTIONS_H
#define JS_PROBLEM_INSTANCE_READ_OPTIONS_H

#include "base/text.h"

#include <stddef.h>

typedef enum {
    JS_READ_SHOP,
    JS_READ_TIME_UNIT,
    JS_READ_DATE_ORDER,
    JS_READ_START,
    JS_READ_COLUMNS,
    JS_READING_COUNT
} js_reading_key;

enum { JS_MAX_READING = 4096 };

/* Each is "" until it is set. */
typedef struct {
    char values[JS_READING_COUNT][JS_MAX_READING];
} js_reading;

/* Checks the value. An error reads on from the key's name: "must be ...". */
bool js_reading_set(js_reading *reading, js_reading_key key, const char *value, js_error *error);

bool js_reading_is_empty(const js_reading *reading);

/* The values, each with its NUL. */
void js_reading_pack(const js_reading *reading, js_text *packed);
void js_reading_unpack(js_reading *reading, const js_text *packed);

#endif

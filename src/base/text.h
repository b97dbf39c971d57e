/* A growing string. Running out of memory is remembered, so a writer checks once at the end. */
#ifndef JS_BASE_TEXT_H
#define JS_BASE_TEXT_H

#include "base/error.h"

#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    char *data;
    size_t length;
    size_t capacity;
    bool failed;
} js_text;

/* Makes room for that many more bytes at once, where doubling would overshoot. */
void js_text_reserve(js_text *text, size_t count);

void js_text_add(js_text *text, const char *string);
void js_text_add_bytes(js_text *text, const char *bytes, size_t count);
void js_text_printf(js_text *text, const char *format, ...) JS_PRINTF(2, 3);

/* Control characters, which would reach a terminal as commands, become question marks. */
void js_text_add_printable(js_text *text, const char *string);

/* The fewest digits that read back as the same double. */
void js_text_add_number(js_text *text, double value);

/* The content, which the text still owns; "" when there is none. */
const char *js_text_string(const js_text *text);

/* Fails if any append did. */
bool js_text_check(const js_text *text, js_error *error);

void js_text_destroy(js_text *text);

#endif

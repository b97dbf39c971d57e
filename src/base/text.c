#include "base/text.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool make_room(js_text *text, size_t count) {
    if (!text->failed && !JS_RESERVE(text->data, text->capacity, text->length + count + 1)) {
        text->failed = true;
    }
    return !text->failed;
}

void js_text_reserve(js_text *text, size_t count) {
    if (make_room(text, count)) {
        text->data[text->length] = '\0';
    }
}

void js_text_add_bytes(js_text *text, const char *bytes, size_t count) {
    if (make_room(text, count)) {
        memcpy(text->data + text->length, count > 0 ? bytes : "", count); /* it may be NULL */
        text->length += count;
        text->data[text->length] = '\0';
    }
}

void js_text_add(js_text *text, const char *string) {
    js_text_add_bytes(text, string, strlen(string));
}

void js_text_printf(js_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (count < 0) {
        text->failed = true;
    } else if (make_room(text, (size_t)count)) {
        va_start(arguments, format);
        vsnprintf(text->data + text->length, (size_t)count + 1, format, arguments);
        va_end(arguments);
        text->length += (size_t)count;
    }
}

void js_text_add_number(js_text *text, double value) {
    js_text_add(text, js_number_format(value).digits);
}

const char *js_text_string(const js_text *text) {
    return text->data ? text->data : "";
}

bool js_text_check(const js_text *text, js_error *error) {
    return !text->failed || js_out_of_memory(error);
}

void js_text_destroy(js_text *text) {
    free(text->data);
    *text = (js_text){0};
}

void js_text_add_printable(js_text *text, const char *string) {
    for (; *string; string++) {
        js_text_add_bytes(text, iscntrl((unsigned char)*string) ? "?" : string, 1);
    }
}

/* Errors as values. A function that can fail takes a js_error last, and fills it in when it
 * returns false or NULL. */
#ifndef JS_BASE_ERROR_H
#define JS_BASE_ERROR_H

#include "jitshop/error.h"

#define JS_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))

typedef jitshop_error js_error;
typedef jitshop_error_kind js_error_kind;

#define JS_ERROR_INPUT JITSHOP_ERROR_INPUT
#define JS_ERROR_SYSTEM JITSHOP_ERROR_SYSTEM

void js_error_set(js_error *error, js_error_kind kind, const char *format, ...) JS_PRINTF(3, 4);

/* Says where it happened: "unknown key" becomes "run.json:3: unknown key". */
void js_error_prefix(js_error *error, const char *format, ...) JS_PRINTF(2, 3);

void js_error_append(js_error *error, const char *format, ...) JS_PRINTF(2, 3);

/* Macros, so that static analysis sees the `false` in `return JS_FAIL_INPUT(error, ...)`. */
#define JS_FAIL_INPUT(error, ...) (js_error_set(error, JS_ERROR_INPUT, __VA_ARGS__), false)
#define JS_FAIL_SYSTEM(error, ...) (js_error_set(error, JS_ERROR_SYSTEM, __VA_ARGS__), false)
#define JS_FAIL_WITHIN(error, ...) (js_error_prefix(error, __VA_ARGS__), false)

static inline bool js_out_of_memory(js_error *error) {
    return JS_FAIL_SYSTEM(error, "out of memory");
}

#endif

/* Errors as values. A function that can fail takes a js_error last, and fills it in when it
 * returns false or NULL. */
#ifndef JS_BASE_ERROR_H
#define JS_BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define JS_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))

/* Callers branch on these, never on a message. The public library shows only which group it is. */
typedef enum {
    /* The user can mend it. */
    JS_ERROR_INPUT = 1,
    JS_ERROR_NOT_A_NUMBER,
    JS_ERROR_UNKNOWN_MACHINE,
    JS_ERROR_LISTED,    /* it follows from faults that the caller has a list of */
    JS_ERROR_TOO_LARGE, /* so reading cannot go on */
    /* The disk, LLVM, another rank. */
    JS_ERROR_SYSTEM,
    JS_ERROR_MEMORY,  /* also for the stack of a thread */
    JS_ERROR_STOPPED, /* as a js_stop asked */
} js_error_kind;

typedef struct {
    js_error_kind kind;
    char message[2048];
} js_error;

static inline bool js_error_is_input(const js_error *error) {
    return error->kind < JS_ERROR_SYSTEM;
}

void js_error_set(js_error *error, js_error_kind kind, const char *format, ...) JS_PRINTF(3, 4);

/* Says where it happened: "unknown key" becomes "run.json:3: unknown key". */
void js_error_prefix(js_error *error, const char *format, ...) JS_PRINTF(2, 3);

void js_error_append(js_error *error, const char *format, ...) JS_PRINTF(2, 3);

/* Macros, so that static analysis sees the `false` in `return JS_FAIL_INPUT(error, ...)`. */
#define JS_FAIL(error, kind, ...) (js_error_set(error, kind, __VA_ARGS__), false)
#define JS_FAIL_INPUT(error, ...) JS_FAIL(error, JS_ERROR_INPUT, __VA_ARGS__)
#define JS_FAIL_SYSTEM(error, ...) JS_FAIL(error, JS_ERROR_SYSTEM, __VA_ARGS__)
#define JS_FAIL_WITHIN(error, ...) (js_error_prefix(error, __VA_ARGS__), false)

static inline bool js_out_of_memory(js_error *error) {
    return JS_FAIL(error, JS_ERROR_MEMORY, "out of memory");
}

#endif

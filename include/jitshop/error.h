/* Errors. A function that can fail takes a jitshop_error last, which must not be NULL, and fills
 * it in when it returns false or NULL. The library never prints or exits. */
#ifndef JITSHOP_ERROR_H
#define JITSHOP_ERROR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define JITSHOP_API extern "C" __attribute__((visibility("default")))
#else
#define JITSHOP_API __attribute__((visibility("default")))
#endif

typedef enum {
    JITSHOP_ERROR_INPUT = 1, /* the caller can mend it: an argument, a file, a formula, an event */
    JITSHOP_ERROR_SYSTEM = 2 /* memory, the disk, LLVM */
} jitshop_error_kind;

typedef struct {
    jitshop_error_kind kind;
    char message[2048]; /* for people; names the file and line where there are any */
} jitshop_error;

/* Frees what a function hands over "for you to free()", and takes NULL too. Use it where your own
 * free() may be another than the library's, as in a binding for another language. */
JITSHOP_API void jitshop_free(void *memory);

#endif

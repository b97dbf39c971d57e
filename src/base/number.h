/* Doubles to and from decimal text, without loss. */
#ifndef JS_BASE_NUMBER_H
#define JS_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* The largest whole number that a double, and so a JSON file, holds with all below it. */
#define JS_MAX_WHOLE 9007199254740991.0

typedef struct {
    char digits[32];
} js_number_text;

/* The fewest digits that read back as the same double. */
js_number_text js_number_format(double value);

/* As %g gives it with up to 17 digits, but with a decimal point in any locale. */
js_number_text js_number_rounded(double value, int digits);

/* Reads an unsigned decimal such as 12, .5 or 1e-3 from the start of `text`, and returns its
 * length, or 0. Hexadecimal, "inf" and "nan" are not numbers here; 1e999 reads as infinity. */
size_t js_number_scan(const char *text, double *value);

/* True when all of `text` is one finite decimal, with or without a sign. */
bool js_number_parse(const char *text, double *value);

#endif

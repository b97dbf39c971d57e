/* Doubles to and from decimal text, without loss. */
#ifndef JS_BASE_NUMBER_H
#define JS_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The largest whole number that a double, and so a JSON file, holds with all below it. */
#define JS_MAX_WHOLE 9007199254740991.0

typedef struct {
    char digits[32];
} js_number_text;

/* The fewest digits that read back as the same double. */
js_number_text js_number_format(double value);

enum { JS_HEX_DIGITS = 16 };

/* All 16 digits, in lower case. The second reads just so many from the start of `text`. */
js_number_text js_hex_format(uint64_t value);
bool js_hex_scan(const char *text, uint64_t *value);

/* As %g gives it with up to 17 digits. */
js_number_text js_number_rounded(double value, int digits);

/* Without the error of its last bits: 50 times 0.2 is 10. */
double js_rounded_product(double a, double b);

/* Reads an unsigned decimal such as 12, .5 or 1e-3 from the start of `text`, and returns its
 * length, or 0. Hexadecimal, "inf" and "nan" are not numbers here; 1e999 reads as infinity. */
size_t js_number_scan(const char *text, double *value);

/* True when all of `text` is one finite decimal, with or without a sign. */
bool js_number_parse(const char *text, double *value);

/* To so many significant digits. What is very small or very large stays as it is. */
double js_round_to_digits(double value, int digits);

#endif

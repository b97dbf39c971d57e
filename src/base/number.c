#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

js_number_text js_number_rounded(double value, int digits) {
    js_number_text text;
    snprintf(text.digits, sizeof text.digits, "%.*g", digits, value);
    return text;
}

js_number_text js_number_format(double value) {
    js_number_text text;
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(text.digits, sizeof text.digits, "%.*g", precision, value);
        if (strtod(text.digits, NULL) == value) {
            break;
        }
    }
    return text;
}

static size_t count_digits(const char *text) {
    return strspn(text, "0123456789");
}

size_t js_number_scan(const char *text, double *value) {
    size_t whole = count_digits(text);
    if (whole == 0 && (text[0] != '.' || count_digits(text + 1) == 0)) {
        return 0;
    }
    if (whole == 1 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X')) {
        *value = 0; /* strtod would read on, as hexadecimal */
        return 1;
    }
    char *end = NULL;
    *value = strtod(text, &end);
    return (size_t)(end - text);
}

bool js_number_parse(const char *text, double *value) {
    bool negative = text[0] == '-';
    if (negative || text[0] == '+') {
        text++;
    }
    size_t length = js_number_scan(text, value);
    if (length == 0 || text[length] != '\0' || !isfinite(*value)) {
        return false;
    }
    /* 0 - x, so that "-0" is plain zero. */
    *value = negative ? 0 - *value : *value;
    return true;
}

js_number_text js_hex_format(uint64_t value) {
    js_number_text text;
    snprintf(text.digits, sizeof text.digits, "%016" PRIx64, value);
    return text;
}

bool js_hex_scan(const char *text, uint64_t *value) {
    bool ok = strspn(text, "0123456789abcdef") == JS_HEX_DIGITS;
    *value = ok ? strtoull(text, NULL, 16) : 0;
    return ok;
}

double js_rounded_product(double a, double b) {
    double product = a * b;
    double rounded = round(product * 1e6) / 1e6;
    return fabs(rounded - product) <= 1e-14 * product ? rounded : product;
}

double js_round_to_digits(double value, int digits) {
    if (!(fabs(value) > 1e-15 && fabs(value) < 1e15)) {
        return value;
    }
    /* Only whole powers of ten are exact. */
    double least = pow(10, digits - 1);
    double up = 1;
    double down = 1;
    while (fabs(value) * up < least) {
        up *= 10;
    }
    while (fabs(value) / down >= 10 * least) {
        down *= 10;
    }
    return round(value * up / down) * down / up;
}

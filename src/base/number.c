#include "base/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A program that uses the library may have set a locale with a decimal comma. Returns the
 * thread's locale, to go back to. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t before) {
    locale_t plain = uselocale(before);
    if (plain != before) {
        freelocale(plain);
    }
}

js_number_text js_number_rounded(double value, int digits) {
    js_number_text text;
    locale_t before = enter_c_locale();
    snprintf(text.digits, sizeof text.digits, "%.*g", digits, value);
    leave_c_locale(before);
    return text;
}

js_number_text js_number_format(double value) {
    js_number_text text;
    locale_t before = enter_c_locale();
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(text.digits, sizeof text.digits, "%.*g", precision, value);
        if (strtod(text.digits, NULL) == value) {
            break;
        }
    }
    leave_c_locale(before);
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
    locale_t before = enter_c_locale();
    *value = strtod(text, &end);
    leave_c_locale(before);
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

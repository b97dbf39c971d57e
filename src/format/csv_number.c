#include "format/csv_number.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <string.h>

/* 12,500 could be a grouped whole number; 0,500 and 1234,500 and 12,50 could not. */
static bool could_be_grouped(const char *field, const char *mark) {
    field += strspn(field, "+-");
    return mark > field && mark - field <= 3 && field[0] != '0' && strlen(mark + 1) == 3 &&
           strspn(mark + 1, "0123456789") == 3;
}

static char expected_mark(char delimiter) {
    return delimiter == ';' ? ',' : '.';
}

/* The bytes of a thousands separator at `at`, or 0. A point or a comma is one only if the other
 * is known to be the decimal mark. */
static size_t separator_at(const char *at, const char *mark) {
    static const char *const spaces[] = {" ", "'", "\u00A0", "\u202F", "\u2019"};
    size_t length = mark && (*at == '.' || *at == ',') && *at != *mark ? 1 : 0;
    for (size_t i = 0; i < JS_COUNT(spaces); i++) {
        length = strncmp(at, spaces[i], strlen(spaces[i])) == 0 ? strlen(spaces[i]) : length;
    }
    return length > 0 && strspn(at + length, "0123456789") == 3 ? length : 0;
}

/* "1.045,25" and "1 045,25" become "1045.25". */
static bool make_plain(const char *field, const char *mark, char *plain, size_t room) {
    size_t length = 0;
    if (strncmp(field, "\u2212", 3) == 0) { /* the minus sign */
        plain[length++] = '-';
        field += 3;
    }
    for (const char *at = field; *at; at++) {
        if (length + 1 == room) {
            return false;
        }
        if (at > field && isdigit((unsigned char)at[-1]) && (!mark || at < mark)) {
            at += separator_at(at, mark);
        }
        plain[length++] = *(at == mark ? "." : at);
    }
    plain[length] = '\0';
    return true;
}

static const char *last_mark(const char *field) {
    const char *mark = NULL;
    for (const char *at = field; *at; at++) {
        mark = *at == '.' || *at == ',' ? at : mark;
    }
    return mark;
}

bool js_csv_is_number(const char *field, double *value) {
    char plain[128];
    return make_plain(field, last_mark(field), plain, sizeof plain) &&
           js_number_parse(plain, value);
}

bool js_csv_number(const js_csv_reader *reader, const char *field, const char *column,
                   js_decimal_style *style, double *value, js_error *error) {
    if (field[0] == '\0') {
        return JS_FAIL_IN_RECORD(reader, error, "%s is empty", column);
    }
    size_t digits = strspn(field, "0123456789");
    if (field[digits] == '\0' && digits < 16) { /* most are */
        *value = (double)strtoll(field, NULL, 10);
        return true;
    }
    const char *mark = last_mark(field);
    if (!js_csv_is_number(field, value)) {
        return JS_FAIL(error, JS_ERROR_NOT_A_NUMBER,
                       "%s:%zu: %s is '%.64s', which is not a plain number such as 1250.5",
                       reader->path, reader->line, column, field);
    }
    if (!mark) {
        return true;
    }
    if (style->mark == '\0') {
        *style = (js_decimal_style){*mark, field, reader->line, false};
    } else if (style->mark != *mark) {
        return JS_FAIL_IN_RECORD(reader, error,
                                 "%s is '%.64s', but line %zu has '%.64s'; use one decimal "
                                 "mark, and no thousands separator",
                                 column, field, style->sample_line, style->sample);
    }
    style->settled |= *mark == expected_mark(reader->delimiter) || !could_be_grouped(field, mark);
    return true;
}

bool js_csv_check_decimal_style(const js_csv_reader *reader, const js_decimal_style *style,
                                js_error *error) {
    if (style->mark == '\0' || style->settled) {
        return true;
    }
    return JS_FAIL_INPUT(error,
                         "%s:%zu: the '%c' in '%s' could mark decimals or thousands; write "
                         "decimals with '%c', and no thousands separator",
                         reader->path, style->sample_line, style->mark, style->sample,
                         expected_mark(reader->delimiter));
}

#include "io/csv_number.h"

#include "base/number.h"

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

bool js_csv_number(const js_csv_reader *reader, const char *field, const char *column,
                   js_decimal_style *style, double *value, js_error *error) {
    if (field[0] == '\0') {
        return JS_FAIL_INPUT(error, "%s:%zu: %s is empty", reader->path, reader->line, column);
    }
    const char *mark = strpbrk(field, ".,");
    const char *plain = field;
    char with_point[128];
    if (mark && *mark == ',' && strlen(field) < sizeof with_point) {
        plain = memcpy(with_point, field, strlen(field) + 1);
        with_point[mark - field] = '.';
    }
    if (!js_number_parse(plain, value)) {
        return JS_FAIL_INPUT(error,
                             "%s:%zu: %s is '%.64s', which is not a plain number such as 1250.5",
                             reader->path, reader->line, column, field);
    }
    if (!mark) {
        return true;
    }
    if (style->mark == '\0') {
        *style = (js_decimal_style){*mark, field, reader->line, false};
    } else if (style->mark != *mark) {
        return JS_FAIL_INPUT(error,
                             "%s:%zu: %s is '%.64s', but line %zu has '%.64s'; use one decimal "
                             "mark, and no thousands separator",
                             reader->path, reader->line, column, field, style->sample_line,
                             style->sample);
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

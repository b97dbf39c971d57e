#include "format/xlsx_cell.h"

#include "base/number.h"

#include "base/date.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <utf8proc.h>

/* The ids are those of ECMA-376, part 1, 18.8.30, with the East Asian and Thai ones. */
static js_number_style built_in_style(long id) {
    bool is_time = (id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47) ||
                   id == 75 || id == 76 || (id >= 78 && id <= 80);
    bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ||
                   (id >= 71 && id <= 81);
    js_number_style style = {.has_clock = is_time || id == 22, .has_fraction = id == 47};
    style.kind = is_date ? JS_SHOWS_DATE : JS_SHOWS_NUMBER;
    style.kind = is_time ? JS_SHOWS_TIME : style.kind;
    return style;
}

/* Past text in quotes, an escaped letter, or a colour or locale in brackets. [h] counts. */
static const char *skip_literal(const char *code) {
    if (*code == '"' || (*code == '[' && code[1 + strspn(code + 1, "hHmMsS")] != ']')) {
        const char *end = strchr(code + 1, *code == '"' ? '"' : ']');
        return end ? end + 1 : strchr(code, '\0');
    }
    return strchr("\\_*", *code) && code[1] != '\0' ? code + 2 : code;
}

js_number_style js_number_style_of(long id, const char *code) {
    if (!code) {
        return built_in_style(id);
    }
    js_number_style style = {0};
    size_t zeros = strspn(code, "0");
    style.least_digits = code[zeros] == '\0' && zeros < 20 ? (int)zeros : 0;
    bool has_day = false;
    bool has_m = false;
    for (const char *at = code; *at != '\0' && *at != ';';) {
        const char *next = skip_literal(at);
        int letter = next == at ? tolower((unsigned char)*next++) : 0;
        has_day |= letter == 'd' || letter == 'y';
        has_m |= letter == 'm';
        style.has_clock |= letter == 'h' || letter == 's' || (letter == 'm' && *next == ']');
        style.has_fraction |= letter == 's' && *next == '.';
        at = next;
    }
    if (has_day || has_m || style.has_clock) {
        style.kind = style.has_clock && !has_day ? JS_SHOWS_TIME : JS_SHOWS_DATE;
    }
    return style;
}

static void add_clock(js_text *text, long long milliseconds) {
    long long seconds = milliseconds / 1000;
    js_text_printf(text, "%02lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if (milliseconds % 1000 != 0) {
        js_text_printf(text, ".%03lld", milliseconds % 1000);
    }
}

/* A format may show only a part of a value, so the size decides: nothing lasts ten years. */
static void add_days(js_text *text, double days, js_number_style style, bool from_1904) {
    const long long day = 86400000;
    double step = style.has_fraction ? 1 : 1000;
    long long milliseconds = (long long)(round(days * (double)day / step) * step);
    if (style.has_clock && days < 3650) {
        add_clock(text, milliseconds);
        return;
    }
    time_t midnight =
        (time_t)((milliseconds / day - (from_1904 ? 24107 : JS_SERIAL_OF_1970)) * 86400);
    struct tm civil = {0};
    gmtime_r(&midnight, &civil);
    js_text_printf(text, "%04d-%02d-%02d", civil.tm_year + 1900, civil.tm_mon + 1, civil.tm_mday);
    if (style.has_clock || milliseconds % day != 0) {
        js_text_add(text, " ");
        add_clock(text, milliseconds % day);
    }
}

/* A spreadsheet shows 15 digits, and so does its CSV: 0.1 + 0.2 is 0.3 there. */
void js_add_cell_number(js_text *text, const char *value, js_number_style style, bool from_1904) {
    double number = 0;
    bool is_whole = value[strspn(value, "0123456789")] == '\0';
    bool is_plain = is_whole && style.kind == JS_SHOWS_NUMBER && style.least_digits <= 1;
    if (is_plain || !js_number_parse(value, &number)) {
        js_text_add(text, value);
    } else if (style.kind != JS_SHOWS_NUMBER && number >= 0 && number < JS_SERIAL_OF_10000) {
        add_days(text, number, style, from_1904);
    } else if (is_whole) {
        js_text_printf(text, "%0*.0f", style.least_digits, number);
    } else {
        js_text_add(text, js_number_rounded(number, 15).digits);
    }
}

void js_add_cell_text(js_text *text, const char *value) {
    for (const char *mark = NULL; (mark = strstr(value, "_x"));) {
        bool is_escape = strspn(mark + 2, "0123456789abcdefABCDEF") == 4 && mark[6] == '_';
        long letter = is_escape ? strtol(mark + 2, NULL, 16) : 0;
        utf8proc_uint8_t bytes[4];
        is_escape = letter > 0 && utf8proc_codepoint_valid((utf8proc_int32_t)letter);
        js_text_add_bytes(text, value, (size_t)(mark - value) + (is_escape ? 0 : 2));
        if (is_escape) {
            js_text_add_bytes(text, (const char *)bytes,
                              (size_t)utf8proc_encode_char((utf8proc_int32_t)letter, bytes));
        }
        value = mark + (is_escape ? 7 : 2);
    }
    js_text_add(text, value);
}

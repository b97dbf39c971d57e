#include "format/xlsx_cell.h"

#include "base/date.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <utf8proc.h>

#define NANOSECONDS 1000000000
#define LONGEST_DAYS 3650
#define SERIAL_OF_YEAR_1 (-693593)

static void add_clock(js_text *text, long long nanoseconds) {
    long long seconds = nanoseconds / NANOSECONDS;
    long long fraction = nanoseconds % NANOSECONDS;
    js_text_printf(text, "%02lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if (fraction % 1000000 != 0) {
        js_text_printf(text, ".%09lld", fraction);
    } else if (fraction != 0) {
        js_text_printf(text, ".%03lld", fraction / 1000000);
    }
}

/* How many seconds a number of days may be off. The difference of two dates is off by up to a
 * microsecond, and some programs store half an hour as 0.020833. */
static double doubt_of(const char *value, double days) {
    const char *first = value + strspn(value, "-0.");
    size_t length = strspn(first, "0123456789.");
    double digits = (double)length - (memchr(first, '.', length) != NULL);
    return fmax(2e-6, digits < 5 ? 0 : JS_DAY / 2 * pow(10, floor(log10(days)) + 1 - digits));
}

/* The roundest time that the stored one may stand for. */
static void add_duration(js_text *text, double seconds, double doubt) {
    double step = NANOSECONDS;
    double nanoseconds = seconds * NANOSECONDS;
    while (step > 1 && fabs(remainder(nanoseconds, step)) > doubt * NANOSECONDS) {
        step = step > 1e6 ? step / 10 : 1;
    }
    add_clock(text, llround(nanoseconds / step) * (long long)step);
}

/* Filling a column with dates makes them drift, so a fraction of a second counts only if shown. */
static void add_date(js_text *text, double days, js_number_style style, bool from_1904) {
    const long long day = 86400000;
    double step = style.has_fraction ? 1 : 1000;
    long long milliseconds = (long long)(round(days * (double)day / step) * step);
    long long of_day = (milliseconds % day + day) % day;
    long long serial = (milliseconds - of_day) / day + (from_1904 ? JS_SERIAL_OF_1904 : 0);
    time_t midnight = (time_t)((serial - JS_SERIAL_OF_1970) * 86400);
    struct tm civil = {0};
    gmtime_r(&midnight, &civil);
    js_text_printf(text, "%04d-%02d-%02d", civil.tm_year + 1900, civil.tm_mon + 1, civil.tm_mday);
    if (style.has_clock || of_day != 0) {
        js_text_add(text, " ");
        add_clock(text, of_day * 1000000);
    }
}

/* A spreadsheet shows 15 digits, and so does its CSV: 0.1 + 0.2 is 0.3 there. A format may show
 * only a part of a date, so the size decides: nothing lasts ten years. */
const js_number_style *js_add_cell_number(js_text *text, const char *value,
                                          const js_cell_format *format, const js_workbook *book) {
    double number = 0;
    bool is_whole = value[strspn(value, "0123456789")] == '\0';
    if ((is_whole && !format) || !js_number_parse(value, &number)) {
        js_text_add(text, value);
        return js_style_of_text(format);
    }
    const js_number_style *style = js_style_of_number(format, number);
    if (style->has_clock && fabs(number) < LONGEST_DAYS) {
        js_text_add(text, number * JS_DAY < -2e-6 ? "-" : "");
        add_duration(text, fabs(number) * JS_DAY, doubt_of(value, fabs(number)));
    } else if (style->kind != JS_SHOWS_NUMBER && number >= SERIAL_OF_YEAR_1 &&
               number < JS_SERIAL_OF_10000) {
        js_number_style exact = *style;
        exact.has_fraction |= book->keeps_milliseconds;
        add_date(text, number, exact, book->traits.counts_from_1904);
    } else if (is_whole && style->least_digits > 1) {
        js_text_printf(text, "%0*.0f", style->least_digits, number);
    } else {
        js_text_add(text, is_whole ? value : js_number_rounded(number, 15).digits);
    }
    return style;
}

/* A duration may be stored as a moment after the spreadsheet's day 0. */
void js_add_cell_date(js_text *text, const char *value, const js_cell_format *format) {
    js_date date = {0};
    bool is_date = js_plain_date_parse(value, &date) && !date.zoned;
    double days = is_date ? (double)date.days[JS_YEAR_FIRST] + JS_SERIAL_OF_1970 : 0;
    const js_number_style *style = js_style_of_number(format, days + date.seconds / JS_DAY);
    if (is_date ? days == 0 && style->has_clock : js_clock_parse(value, &date.seconds)) {
        add_duration(text, date.seconds, 2e-6);
    } else if (is_date && date.seconds == 0 && style->kind == JS_SHOWS_DATE) {
        add_date(text, days, *style, false);
    } else {
        js_add_cell_text(text, value);
    }
}

/* The code of an escape at the start of `text`, or 0. */
static utf8proc_int32_t escape_at(const char *text) {
    bool is_escape = strncmp(text, "_x", 2) == 0 &&
                     strspn(text + 2, "0123456789abcdefABCDEF") == 4 && text[6] == '_';
    return is_escape ? (utf8proc_int32_t)strtol(text + 2, NULL, 16) : 0;
}

void js_add_cell_text(js_text *text, const char *value) {
    for (const char *mark = NULL; (mark = strstr(value, "_x"));) {
        utf8proc_int32_t letter = escape_at(mark);
        size_t length = 7;
        if (letter >> 10 == 0x36 && escape_at(mark + 7) >> 10 == 0x37) { /* a surrogate pair */
            letter = 0x10000 + (letter & 0x3FF) * 0x400 + (escape_at(mark + 7) & 0x3FF);
            length = 14;
        }
        utf8proc_uint8_t bytes[4];
        bool is_escape = letter > 0 && utf8proc_codepoint_valid(letter);
        js_text_add_bytes(text, value, (size_t)(mark - value) + (is_escape ? 0 : 2));
        if (is_escape) {
            js_text_add_bytes(text, (const char *)bytes,
                              (size_t)utf8proc_encode_char(letter, bytes));
        }
        value = mark + (is_escape ? length : 2);
    }
    js_text_add(text, value);
}

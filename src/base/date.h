/* Dates and times of day as people write them. Nothing here depends on the locale or the zone. */
#ifndef JS_BASE_DATE_H
#define JS_BASE_DATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* In seconds. */
#define JS_DAY 86400.0
#define JS_WEEK (7 * JS_DAY)

typedef enum { JS_DAY_FIRST, JS_MONTH_FIRST, JS_YEAR_FIRST, JS_DATE_ORDER_COUNT } js_date_order;

/* "dmy", "mdy" and "ymd"; NULL past the last. */
const char *js_date_order_name(size_t order);

#define JS_NO_DAY INT32_MIN

typedef struct {
    /* Days since 1970 for each way to read it, or JS_NO_DAY. They are all the same for a form that
     * leaves no choice, such as 2026-03-02 or 2 Mar 2026. */
    int32_t days[JS_DATE_ORDER_COUNT];
    int32_t offset; /* seconds ahead of UTC, if it is zoned */
    double seconds; /* into the day */
    bool zoned;
    bool timed;
} js_date;

/* True when all of `text` is a date in some order, with or without a time. 20260302 is one, and
 * so are 20260302T081500 and 20260302081500. */
bool js_date_parse(const char *text, js_date *date);

/* The same, for the forms that leave no choice. */
bool js_plain_date_parse(const char *text, js_date *date);

/* A date and time such as 20260302081500, in a year near ours. Nobody means that as a number. */
bool js_is_compact_stamp(const char *text);

/* Reads all of "7:30" or "126:05:30" as seconds. */
bool js_clock_parse(const char *text, double *seconds);

/* Days as a spreadsheet numbers them. */
#define JS_SERIAL_OF_1970 25569
#define JS_SERIAL_OF_10000 2958466

js_date js_date_of_serial(double days);

/* Reads all of "19:30" or "7:30 PM". */
bool js_time_of_day_parse(const char *text, double *seconds);

/* Reads "Mon" or "monday" at the start of `text` as 0, and so on. Returns its length, or 0. */
size_t js_weekday_scan(const char *text, int *weekday);

#endif

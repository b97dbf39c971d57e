/* Ties the plain numbers that a shop runs on to the calendar. It is one wall clock throughout, and
 * knows no summer time. */
#ifndef JS_BASE_TIMELINE_H
#define JS_BASE_TIMELINE_H

#include "base/date.h"

/* {0} is a shop whose times are just numbers. */
typedef struct {
    double unit; /* in seconds; 0 when it is not known */
    bool dated;
    double origin; /* time 0, in seconds since 1970 on the wall clock */
    bool zoned;
    int32_t offset; /* of the wall clock from UTC, in seconds */
} js_timeline;

/* The seconds of "min", "Minutes", "h" and the like; 0 for any other word. */
double js_time_unit_seconds(const char *name);

/* A time above 0 such as "90", "5m" or "1.5 hours". A bare number is in seconds. */
bool js_duration_parse(const char *text, double *seconds);

/* "seconds", "minutes", "hours" or "days". */
const char *js_time_unit_name(double seconds);

/* Makes the date time 0. The date must be one in that order, here and below. */
void js_timeline_start_at(js_timeline *timeline, const js_date *date, js_date_order order);

/* A date with a zone is converted, if the timeline has one too. */
double js_timeline_time(const js_timeline *timeline, const js_date *date, js_date_order order);

/* Seconds from the last Monday at 00:00 to time 0. Without dates, time 0 is such a moment. */
double js_timeline_week_phase(const js_timeline *timeline);

typedef struct {
    char text[64];
} js_time_text;

/* 2026-03-02 08:15:00, with milliseconds and the zone if it has any. Without dates, or past the
 * year 9999, it is the number. */
js_time_text js_timeline_format(const js_timeline *timeline, double time);

#endif

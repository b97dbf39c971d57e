/* Ties the plain numbers that a shop runs on to the calendar. Those are real time. The wall clock
 * keeps step with them, unless a time zone puts it forward or back. */
#ifndef JS_BASE_TIMELINE_H
#define JS_BASE_TIMELINE_H

#include "base/date.h"
#include "base/error.h"
#include "base/zone.h"

/* {0} is a shop whose times are just numbers. */
typedef struct {
    double unit; /* in seconds; 0 when it is not known */
    bool dated;
    double origin;       /* time 0, in seconds since 1970 on the wall clock */
    bool zoned;          /* the offset is known */
    int32_t offset;      /* of the wall clock from UTC at time 0, in seconds */
    const js_zone *zone; /* or NULL */
    bool mixes_offsets;  /* some date had another offset than that */
    double due_time;     /* the seconds into its day of a due date without a time */
} js_timeline;

/* The seconds of "min", "Minutes", "h" and the like; 0 for any other word. */
double js_time_unit_seconds(const char *name);

/* A time above 0 such as "90", "5m" or "1.5 hours". A bare number is in seconds. */
bool js_duration_parse(const char *text, double *seconds);

/* The same, with a message that begins with `name`. */
bool js_duration_read(const char *name, const char *text, double *seconds, js_error *error);

#define JS_DUE_TIME_FORMS "start, end or a time of day such as 16:00"
bool js_due_time_parse(const char *text, double *seconds);

/* "seconds", "minutes", "hours" or "days". */
const char *js_time_unit_name(double seconds);

/* Makes the date time 0. The date must be one in that order, here and below. */
void js_timeline_start_at(js_timeline *timeline, const js_date *date, js_date_order order);

/* A date with an offset is converted, if the timeline is zoned. One without is on the wall clock.
 * In an hour that the zone skips or repeats, that is the clock as it was before the change. */
double js_timeline_time(const js_timeline *timeline, const js_date *date, js_date_order order);

/* The same, but of a repeated hour it takes the one nearer to `near`. */
double js_timeline_time_near(const js_timeline *timeline, const js_date *date, double near);

/* Whether the date has no offset, and is in such an hour. */
bool js_timeline_is_in_doubt(const js_timeline *timeline, const js_date *date, js_date_order order);

/* How far the wall clock has been put forward between time 0 and `time`, in the timeline's unit. */
double js_timeline_lead(const js_timeline *timeline, double time);

/* Whether a date without its offset would mislead. */
static inline bool js_timeline_needs_offset(const js_timeline *timeline) {
    return timeline->mixes_offsets && timeline->zoned && !timeline->zone;
}

/* The first moment after `time` at which that changes, or infinity. */
double js_timeline_next_change(const js_timeline *timeline, double time);

/* The time that has this sum with its lead, as js_timeline_time would choose it. */
double js_timeline_from_wall(const js_timeline *timeline, double wall);

/* Seconds from the last Monday at 00:00 to time 0. Without dates, time 0 is such a moment. */
double js_timeline_week_phase(const js_timeline *timeline);

typedef struct {
    char text[64];
} js_time_text;

/* 2026-03-02 08:15:00, with milliseconds and the offset if it has any. Without dates, or past the
 * year 9999, it is the number. */
js_time_text js_timeline_format(const js_timeline *timeline, double time);

/* Time 0, with all its digits. */
js_time_text js_timeline_format_start(const js_timeline *timeline);

#endif

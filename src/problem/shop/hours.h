/* When a machine is open: a weekly pattern of shifts, less listed times off. Every question is
 * answered by counting open time, so none costs more for a longer stretch. */
#ifndef JS_PROBLEM_SHOP_HOURS_H
#define JS_PROBLEM_SHOP_HOURS_H

#include <stddef.h>

/* From `from`, up to but not including `to`. */
typedef struct {
    double from;
    double to;
    double open_before; /* these two are js_hours_finish_building's */
    double shifts_before_end;
} js_span;

/* Sorts them, joins those that touch, and drops what lies before time 0. Returns the new count. */
size_t js_spans_merge(js_span *spans, size_t count);

typedef struct {
    double week;     /* its length */
    js_span *shifts; /* merged, within the first week; none means around the clock */
    size_t shift_count;
    js_span *time_off; /* merged */
    size_t time_off_count;
    double open_a_week;
} js_hours;

void js_hours_finish_building(js_hours *hours);

/* Unlike fmin and fmax, these take no call. */
static inline double js_earlier(double a, double b) {
    return a < b ? a : b;
}

static inline double js_later(double a, double b) {
    return a > b ? a : b;
}

/* Far above the rounding errors of such times, and far below anything that a shop measures. */
static inline double js_time_tolerance(double time) {
    return 1e-11 * (time + 1);
}

/* These take NULL for a machine that is always open, and times from 0 up. */

double js_open_time(const js_hours *hours, double from, double to);

/* The open stretch that `time` is in, cut to start there, or else the next one. Another may follow
 * it without a break. */
js_span js_next_open(const js_hours *hours, double time);

/* The first open moment once `work` that begins at `time` is done. The hours must not be NULL. */
double js_open_after_work(const js_hours *hours, double time, double work);

/* When `work` that begins at `time` is done. Work that fills a shift ends with that shift, also if
 * rounding leaves a little of it. */
double js_work_end(const js_hours *hours, double time, double work);

#endif

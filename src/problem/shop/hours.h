/* When a machine is open: a weekly pattern of shifts, less listed times off. Every question is
 * answered by counting open time, so none costs more for a longer stretch. */
#ifndef JS_PROBLEM_SHOP_HOURS_H
#define JS_PROBLEM_SHOP_HOURS_H

#include "base/select.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* From `from`, up to but not including `to`. */
typedef struct {
    double from;
    double to;
    double open_before; /* these two are js_hours_finish_building's */
    union {
        double shifts_before_end; /* of a time off */
        double open_before_next;  /* of a shift; infinity for the last */
    };
} js_span;

/* Sorts them, joins those that touch, and drops what lies before time 0. Returns the new count. */
size_t js_spans_merge(js_span *spans, size_t count);

enum { JS_WEEK_PARTS = 127 };

typedef struct {
    double week;     /* its length */
    js_span *shifts; /* merged, within the first week; none means around the clock */
    size_t shift_count;
    js_span *time_off; /* merged */
    size_t time_off_count;
    /* NULL, or for each time off, how far the clock of the shifts is ahead of real time after it.
     * Each change of that clock is in a time off, which may take no time. */
    double *leads;
    size_t first_machine; /* of those that share these hours */
    /* The rest is js_hours_finish_building's. */
    double open_a_week;
    /* A week's open time in equal parts, each with a shift that has surely begun by then. */
    double parts_per_time;
    uint8_t shift_by_part[JS_WEEK_PARTS + 1];
} js_hours;

void js_hours_finish_building(js_hours *hours);

/* Far above the rounding errors of such times, and far below anything that a shop measures. */
JS_HOT double js_time_tolerance(double time) {
    return 1e-11 * (time + 1);
}

/* These take NULL for a machine that is always open, and times from 0 up. */

double js_open_time(const js_hours *hours, double from, double to);

/* The open stretch that `time` is in, cut to start there, or else the next one. Another may follow
 * it without a break. */
js_span js_next_open(const js_hours *hours, double time);

/* When `work` that begins at `time` is done. Work that fills a shift ends with that shift, also if
 * rounding leaves a little of it. */
double js_work_end(const js_hours *hours, double time, double work);

/* The open time from 0 to any time, and the last moment at which it is no more than `open`. For
 * these two, all time before 0 is open. */
double js_open_by(const js_hours *hours, double time);
double js_last_moment_with(const js_hours *hours, double open);

/* The time from one time off to the next. */
typedef struct {
    double from;
    double to;
    double open_before;
    double open_by_end;
    double shifts_before; /* the open time before it, had there been no time off */
    double lead;
} js_between_times_off;

/* Those between which so much time has been open. */
js_between_times_off js_times_off_around(const js_hours *hours, double open);

JS_HOT bool js_is_between(const js_between_times_off *between, double open) {
    return open >= between->open_before && open < between->open_by_end;
}

/* The moment by which so much time has been open, and the end of its stretch. At a break both of
 * its ends qualify, and the sign of `tolerance` chooses. */
JS_HOT js_span js_moment_after(const js_hours *h, const js_between_times_off *between, double open,
                               double tolerance) {
    double moment = open = between->shifts_before + (open - between->open_before);
    double end = between->to;
    if (h->shift_count > 0) {
        double weeks = floor((open + tolerance) / h->open_a_week);
        double rest = open - weeks * h->open_a_week;
        double part = (rest + tolerance) * h->parts_per_time;
        const js_span *shift =
            h->shifts + (part >= 0 && part < JS_WEEK_PARTS + 1 ? h->shift_by_part[(int)part] : 0);
        while (shift->open_before_next <= rest + tolerance) {
            shift++;
        }
        double monday = weeks * h->week - between->lead;
        moment = monday + shift->from + js_later(rest - shift->open_before, 0);
        end = js_earlier(end, monday + shift->to);
    }
    return (js_span){.from = js_earlier(js_later(moment, between->from), end), .to = end};
}

/* Answers the same questions faster, for a clock that only goes forward, and with the same bits.
 * It holds the present stretch: the time in which no shift, time off or week begins or ends. */
typedef struct js_hours_cursor {
    const js_hours *hours;
    double valid_until; /* before this moment passes, it needs no moving */
    /* As js_next_open gives them. While it is closed, the end is minus infinity. */
    double next_open;
    double open_until;
    double open_by_then; /* the open time from 0 to that end */
    double steady_until; /* that end, or while it is closed, `valid_until` */
    size_t times_off_begun;
    js_between_times_off between; /* where most work that begins now will end */
    /* The terms of the open time since 0. */
    double monday, shift_from, shift_to, before_shift, shifts_before_time_off, before_time_off;
} js_hours_cursor;

void js_cursor_move(js_hours_cursor *cursor, double now);

/* These take a cursor that is valid at `now`. */

JS_HOT double js_cursor_open_time(const js_hours_cursor *c, double now) {
    double in_shift = js_earlier(now - c->monday, c->shift_to) - c->shift_from;
    return c->before_time_off + (c->before_shift + in_shift - c->shifts_before_time_off);
}

/* When `work` that begins now is done. `side` is -1 for the end of a shift that it fills, and 1 for
 * the first open moment after. */
JS_HOT double js_cursor_after_work(const js_hours_cursor *c, double now, double work, double side) {
    double open = js_cursor_open_time(c, now) + work;
    double tolerance = side * js_time_tolerance(now + work);
    if (js_is_between(&c->between, open + tolerance)) {
        return js_moment_after(c->hours, &c->between, open, tolerance).from;
    }
    js_between_times_off between = js_times_off_around(c->hours, open + tolerance);
    return js_moment_after(c->hours, &between, open, tolerance).from;
}

#endif

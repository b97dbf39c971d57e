#include "problem/shop/hours.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

static int compare_starts(const void *first, const void *second) {
    const js_span *a = first;
    const js_span *b = second;
    return (a->from > b->from) - (a->from < b->from);
}

size_t js_spans_merge(js_span *spans, size_t count) {
    size_t kept = 0;
    if (count > 0) {
        qsort(spans, count, sizeof *spans, compare_starts);
    }
    for (size_t i = 0; i < count; i++) {
        js_span span = {.from = js_later(spans[i].from, 0), .to = spans[i].to};
        if (kept > 0 && span.from <= spans[kept - 1].to) {
            spans[kept - 1].to = js_later(spans[kept - 1].to, span.to);
        } else if (span.from < span.to) {
            spans[kept++] = span;
        }
    }
    return kept;
}

/* How many of the spans have the field at `offset` at or below `value`. No branch depends on
 * the times. */
static inline size_t count_up_to(const js_span *spans, size_t count, size_t offset, double value) {
    size_t low = 0;
    while (count > 0) {
        size_t half = count / 2;
        size_t reached = *(const double *)((const char *)&spans[low + half] + offset) <= value;
        low += reached * (count - half);
        count = half;
    }
    return low;
}

#define FROM offsetof(js_span, from)
#define OPEN_BEFORE offsetof(js_span, open_before)

/* After so many times off have begun. */
static double lead_after(const js_hours *h, size_t begun) {
    return h->leads && begun > 0 ? h->leads[begun - 1] : 0;
}

/* Since time 0 on the clock of the shifts, as if there were no time off. */
static double shift_time(const js_hours *h, double time) {
    if (h->shift_count == 0) {
        return time;
    }
    double weeks = floor(time / h->week);
    double rest = time - weeks * h->week;
    size_t begun = count_up_to(h->shifts, h->shift_count, FROM, rest);
    if (begun == 0) {
        return weeks * h->open_a_week;
    }
    const js_span *shift = &h->shifts[begun - 1];
    return weeks * h->open_a_week + shift->open_before +
           (js_earlier(rest, shift->to) - shift->from);
}

/* For a time by which so many times off have begun. */
static double open_after_times_off(const js_hours *h, size_t begun, double time) {
    if (begun == 0) {
        return shift_time(h, time);
    }
    const js_span *off = &h->time_off[begun - 1];
    return off->open_before +
           (time > off->to ? shift_time(h, time + lead_after(h, begun)) - off->shifts_before_end
                           : 0);
}

static double open_since_0(const js_hours *h, double time) {
    return open_after_times_off(h, count_up_to(h->time_off, h->time_off_count, FROM, time), time);
}

static void index_shifts(js_hours *h) {
    for (size_t i = 0; i < h->shift_count; i++) {
        h->shifts[i].open_before_next =
            i + 1 < h->shift_count ? h->shifts[i + 1].open_before : INFINITY;
    }
    h->parts_per_time = (double)JS_WEEK_PARTS / h->open_a_week;
    for (size_t part = 0, shift = 0; part <= JS_WEEK_PARTS; part++) {
        while (shift < UINT8_MAX &&
               h->shifts[shift].open_before_next * h->parts_per_time < (double)part) {
            shift++;
        }
        h->shift_by_part[part] = (uint8_t)shift;
    }
}

void js_hours_finish_building(js_hours *hours) {
    hours->open_a_week = 0;
    for (js_span *shift = hours->shifts; shift < hours->shifts + hours->shift_count; shift++) {
        shift->open_before = hours->open_a_week;
        hours->open_a_week += shift->to - shift->from;
    }
    if (hours->shift_count > 0) {
        index_shifts(hours);
    }
    double lost = 0;
    for (size_t i = 0; i < hours->time_off_count; i++) {
        js_span *off = &hours->time_off[i];
        off->open_before = shift_time(hours, off->from + lead_after(hours, i)) - lost;
        off->shifts_before_end = shift_time(hours, off->to + lead_after(hours, i + 1));
        lost = off->shifts_before_end - off->open_before;
    }
}

double js_open_time(const js_hours *hours, double from, double to) {
    return hours ? js_later(open_since_0(hours, to) - open_since_0(hours, from), 0) : to - from;
}

js_between_times_off js_times_off_around(const js_hours *hours, double open) {
    size_t passed = count_up_to(hours->time_off, hours->time_off_count, OPEN_BEFORE, open);
    js_between_times_off between = {.to = INFINITY, .open_by_end = INFINITY};
    if (passed > 0) {
        const js_span *off = &hours->time_off[passed - 1];
        between.from = off->to;
        between.open_before = off->open_before;
        between.shifts_before = off->shifts_before_end;
        between.lead = lead_after(hours, passed);
    }
    if (passed < hours->time_off_count) {
        between.to = hours->time_off[passed].from;
        between.open_by_end = hours->time_off[passed].open_before;
    }
    return between;
}

static js_span moment_after(const js_hours *hours, double open, double tolerance) {
    js_between_times_off between = js_times_off_around(hours, open + tolerance);
    return js_moment_after(hours, &between, open, tolerance);
}

js_span js_next_open(const js_hours *hours, double time) {
    if (!hours) {
        return (js_span){.from = time, .to = INFINITY};
    }
    js_span next = moment_after(hours, open_since_0(hours, time), js_time_tolerance(time));
    next.from = next.from > time + js_time_tolerance(time) ? next.from : time;
    return next;
}

double js_work_end(const js_hours *hours, double time, double work) {
    if (!hours || work == 0) {
        return time + work;
    }
    double end =
        moment_after(hours, open_since_0(hours, time) + work, -js_time_tolerance(time + work)).from;
    return js_later(end, time);
}

double js_open_by(const js_hours *hours, double time) {
    return hours && time > 0 ? open_since_0(hours, time) : time;
}

double js_last_moment_with(const js_hours *hours, double open) {
    return hours && open >= 0 ? moment_after(hours, open, js_time_tolerance(open)).from : open;
}

/* Sets the terms of shift_time, and returns when they next change. */
static double enter_shift(js_hours_cursor *c, double now) {
    const js_hours *h = c->hours;
    if (h->shift_count == 0) {
        c->shift_to = INFINITY;
        return INFINITY;
    }
    double lead = lead_after(h, c->times_off_begun);
    double weeks = floor((now + lead) / h->week);
    c->monday = weeks * h->week - lead;
    c->before_shift = weeks * h->open_a_week;
    c->shift_to = c->shift_from = -h->week; /* nothing is open before the week's first shift */
    size_t begun = count_up_to(h->shifts, h->shift_count, FROM, now - c->monday);
    if (begun > 0) {
        const js_span *shift = &h->shifts[begun - 1];
        c->before_shift += shift->open_before;
        c->shift_from = shift->from;
        c->shift_to = shift->to;
    }
    if (now - c->monday < c->shift_to) {
        return c->monday + c->shift_to;
    }
    return c->monday + (begun < h->shift_count ? h->shifts[begun].from : h->week);
}

/* At least `begun` have. */
static size_t times_off_begun_by(const js_hours *h, size_t begun, double time) {
    while (begun < h->time_off_count && h->time_off[begun].from <= time) {
        begun++;
    }
    return begun;
}

void js_cursor_move(js_hours_cursor *cursor, double now) {
    js_hours_cursor *c = cursor;
    const js_hours *h = c->hours;
    size_t begun = c->times_off_begun = times_off_begun_by(h, c->times_off_begun, now);
    c->monday = c->shift_from = c->shift_to = c->before_shift = c->shifts_before_time_off = 0;
    const js_span *off = begun > 0 ? &h->time_off[begun - 1] : &(js_span){.to = -1};
    c->before_time_off = off->open_before;
    double change = off->to;
    if (now > off->to) {
        c->shifts_before_time_off = off->shifts_before_end;
        change = js_earlier(enter_shift(c, now),
                            begun < h->time_off_count ? h->time_off[begun].from : INFINITY);
    }

    double tolerance = js_time_tolerance(now);
    double open = js_cursor_open_time(c, now);
    if (!js_is_between(&c->between, open + tolerance)) {
        c->between = js_times_off_around(h, open + tolerance);
    }
    js_span next = js_moment_after(h, &c->between, open, tolerance);
    bool is_open = next.from <= now + tolerance;
    /* Near a change, the tolerance decides which side a moment is on. */
    c->valid_until =
        isfinite(change) ? js_later(change - 4 * js_time_tolerance(change), now) : change;
    c->next_open = is_open ? now : next.from;
    c->open_until = is_open ? next.to : -INFINITY;
    c->open_by_then = is_open && isfinite(next.to)
                          ? open_after_times_off(h, times_off_begun_by(h, begun, next.to), next.to)
                          : 0;
    c->steady_until = is_open ? next.to : c->valid_until;
}

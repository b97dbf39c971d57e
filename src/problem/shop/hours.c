#include "problem/shop/hours.h"

#include <math.h>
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

/* Since time 0, as if there were no time off. */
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

static double open_since_0(const js_hours *h, double time) {
    size_t begun = count_up_to(h->time_off, h->time_off_count, FROM, time);
    if (begun == 0) {
        return shift_time(h, time);
    }
    const js_span *off = &h->time_off[begun - 1];
    return off->open_before + (time > off->to ? shift_time(h, time) - off->shifts_before_end : 0);
}

void js_hours_finish_building(js_hours *hours) {
    hours->open_a_week = 0;
    for (js_span *shift = hours->shifts; shift < hours->shifts + hours->shift_count; shift++) {
        shift->open_before = hours->open_a_week;
        hours->open_a_week += shift->to - shift->from;
    }
    double lost = 0;
    for (size_t i = 0; i < hours->time_off_count; i++) {
        js_span *off = &hours->time_off[i];
        off->open_before = shift_time(hours, off->from) - lost;
        off->shifts_before_end = shift_time(hours, off->to);
        lost = off->shifts_before_end - off->open_before;
    }
}

double js_open_time(const js_hours *hours, double from, double to) {
    return hours ? js_later(open_since_0(hours, to) - open_since_0(hours, from), 0) : to - from;
}

/* The moment by which so much time has been open, and the end of its stretch. At a break both of
 * its ends qualify, and the sign of `nudge` chooses. */
static js_span moment_after(const js_hours *h, double open, double tolerance) {
    size_t passed = count_up_to(h->time_off, h->time_off_count, OPEN_BEFORE, open + tolerance);
    js_span within = {.from = 0, .to = INFINITY};
    if (passed < h->time_off_count) {
        within.to = h->time_off[passed].from;
    }
    if (passed > 0) {
        const js_span *off = &h->time_off[passed - 1];
        within.from = off->to;
        open = off->shifts_before_end + (open - off->open_before);
    }
    double moment = open;
    if (h->shift_count > 0) {
        double weeks = floor((open + tolerance) / h->open_a_week);
        double rest = open - weeks * h->open_a_week;
        size_t begun = count_up_to(h->shifts, h->shift_count, OPEN_BEFORE, rest + tolerance);
        const js_span *shift = &h->shifts[begun > 0 ? begun - 1 : 0];
        double monday = weeks * h->week;
        moment = monday + shift->from + js_later(rest - shift->open_before, 0);
        within.to = js_earlier(within.to, monday + shift->to);
    }
    return (js_span){.from = js_earlier(js_later(moment, within.from), within.to), .to = within.to};
}

js_span js_next_open(const js_hours *hours, double time) {
    if (!hours) {
        return (js_span){.from = time, .to = INFINITY};
    }
    js_span next = moment_after(hours, open_since_0(hours, time), js_time_tolerance(time));
    next.from = next.from > time + js_time_tolerance(time) ? next.from : time;
    return next;
}

double js_open_after_work(const js_hours *hours, double time, double work) {
    return moment_after(hours, open_since_0(hours, time) + work, js_time_tolerance(time + work))
        .from;
}

double js_work_end(const js_hours *hours, double time, double work) {
    if (!hours || work == 0) {
        return time + work;
    }
    double end =
        moment_after(hours, open_since_0(hours, time) + work, -js_time_tolerance(time + work)).from;
    return js_later(end, time);
}

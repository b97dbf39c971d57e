#include "problem/scenario/office.h"

enum { WEEK_HOURS = JS_WEEKDAYS * JS_DAY_HOURS };

/* Keeps a midnight in its own day, where the unit makes it inexact. */
#define DAY_TOLERANCE 1e-9

double js_office_clock(const js_office *office, double time) {
    return time + js_timeline_lead(&office->timeline, time) + office->phase;
}

double js_office_time(const js_office *office, double clock) {
    return js_timeline_from_wall(&office->timeline, clock - office->phase);
}

double js_office_day_of(const js_office *office, double time) {
    return floor(js_office_clock(office, time) / office->day + DAY_TOLERANCE);
}

static void add_up_pattern(js_office *office) {
    double *sums = office->even_by_hour;
    for (size_t hour = 0; hour < WEEK_HOURS; hour++) {
        double rate =
            office->day_rates[hour / JS_DAY_HOURS] * office->hour_rates[hour % JS_DAY_HOURS];
        sums[hour + 1] = sums[hour] + (office->has_pattern ? rate : 1);
    }
    for (size_t hour = 1; hour <= WEEK_HOURS; hour++) {
        sums[hour] = sums[hour] / sums[WEEK_HOURS] * office->working.week;
    }
}

bool js_office_finish_building(js_office *office, const js_timeline *timeline, js_pool *pool,
                               js_error *error) {
    double day = office->day = JS_DAY / timeline->unit;
    office->phase = js_timeline_week_phase(timeline) / timeline->unit;
    office->timeline = *timeline;
    js_hours *working = &office->working;
    *working =
        (js_hours){.week = (double)JS_WEEKDAYS * day,
                   .shifts = js_pool_array(pool, JS_WEEKDAYS, sizeof(js_span), error),
                   .time_off = js_pool_array(pool, office->day_off_count, sizeof(js_span), error)};
    if (!working->shifts || !working->time_off) {
        return false;
    }
    for (unsigned i = 0; i < JS_WEEKDAYS; i++) {
        if (office->working_days >> i & 1) {
            working->shifts[working->shift_count++] =
                (js_span){.from = i * day, .to = (i + 1) * day};
        }
    }
    for (size_t i = 0; i < office->day_off_count; i++) {
        double number = js_office_day_of(office, office->days_off[i]);
        working->time_off[i] = (js_span){.from = number * day, .to = (number + 1) * day};
    }
    working->shift_count = js_spans_merge(working->shifts, working->shift_count);
    working->time_off_count = js_spans_merge(working->time_off, office->day_off_count);
    js_hours_finish_building(working);
    add_up_pattern(office);
    return true;
}

/* These two are on the office's clock, and know no days off. */
static double to_even(const js_office *office, double time) {
    double week = office->working.week;
    double weeks = floor(time / week);
    double hours = fmin(fmax(time / week - weeks, 0) * (double)WEEK_HOURS, (double)WEEK_HOURS);
    size_t hour = (size_t)fmin(hours, (double)WEEK_HOURS - 1);
    const double *sums = office->even_by_hour + hour;
    return weeks * week + sums[0] + (hours - (double)hour) * (sums[1] - sums[0]);
}

static double from_even(const js_office *office, double even) {
    double week = office->working.week;
    double weeks = floor(even / week);
    double rest = fmin(fmax(even - weeks * week, 0), nextafter(week, 0));
    const double *sums = office->even_by_hour;
    size_t hour = 0;
    for (size_t past = WEEK_HOURS; past - hour > 1;) {
        size_t middle = (hour + past) / 2;
        *(sums[middle] <= rest ? &hour : &past) = middle;
    }
    double hours = (double)hour + (rest - sums[hour]) / (sums[hour + 1] - sums[hour]);
    return (weeks + hours / (double)WEEK_HOURS) * week;
}

/* The even time that a time off would have had, after `opens` and by `until`. */
static double even_time_lost(const js_office *office, const js_span *off, double until) {
    double from = fmax(off->from, js_office_clock(office, office->opens));
    return fmax(to_even(office, fmin(off->to, until)) - to_even(office, from), 0);
}

double js_even_time(const js_office *office, double time) {
    if (office->day == 0) {
        return time - office->opens;
    }
    double even = to_even(office, js_office_clock(office, time)) -
                  to_even(office, js_office_clock(office, office->opens));
    for (size_t i = 0; i < office->working.time_off_count; i++) {
        even -= even_time_lost(office, &office->working.time_off[i], js_office_clock(office, time));
    }
    return even;
}

double js_arrival_time(js_arrival_clock *clock, double even_time) {
    const js_office *office = clock->office;
    if (office->day == 0) {
        return office->opens + even_time;
    }
    double even = to_even(office, js_office_clock(office, office->opens)) + even_time;
    for (; clock->days_off_passed < office->working.time_off_count; clock->days_off_passed++) {
        const js_span *off = &office->working.time_off[clock->days_off_passed];
        if (even + clock->skipped < to_even(office, off->from)) {
            break;
        }
        clock->skipped += even_time_lost(office, off, off->to);
    }
    /* The hour that summer time skips would otherwise overtake the next. */
    clock->latest =
        fmax(clock->latest, js_office_time(office, from_even(office, even + clock->skipped)));
    return fmax(clock->latest, office->opens);
}

static bool counts_days(const js_office *office) {
    return office->day > 0 && (office->working_days != 0 || office->leads_from_midnight);
}

static double working_time_at_start(const js_office *office, double release) {
    return js_open_by(&office->working, office->leads_from_midnight
                                            ? js_office_day_of(office, release) * office->day
                                            : js_office_clock(office, release));
}

double js_office_lead(const js_office *office, double release, double due) {
    due = fmax(due, release);
    return counts_days(office) ? fmax(js_open_by(&office->working, js_office_clock(office, due)) -
                                          working_time_at_start(office, release),
                                      0)
                               : due - release;
}

double js_office_due(const js_office *office, double release, double lead) {
    if (!counts_days(office)) {
        return release + lead;
    }
    double due =
        js_last_moment_with(&office->working, working_time_at_start(office, release) + lead);
    return fmax(js_office_time(office, due), release);
}

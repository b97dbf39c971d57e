#include "problem/shop/working_days.h"

enum { MONDAY_TO_FRIDAY = 0x1F, WEEKS_BEFORE = 520 };

/* Whole milliseconds, so that rounding cannot take a midnight for the day before. */
static double on_wall_clock(const js_working_days *days, const js_timeline *timeline, double time) {
    time += days->start;
    return round(1000 * (time + js_timeline_lead(timeline, time)) * timeline->unit) / 1000 +
           days->origin;
}

bool js_working_days_build(js_working_days *days, const js_timeline *timeline, double start,
                           unsigned weekdays, const js_span *holidays, size_t holiday_count,
                           js_pool *pool, js_error *error) {
    if (timeline->unit == 0) {
        return true;
    }
    js_hours *hours = js_pool_array(pool, 1, sizeof *hours, error);
    js_span *spans = js_pool_array(pool, 7 + holiday_count, sizeof *spans, error);
    if (!hours || !spans) {
        return false;
    }
    double weeks = (double)WEEKS_BEFORE - floor(start * timeline->unit / JS_WEEK);
    *days = (js_working_days){hours, start, js_timeline_week_phase(timeline) + weeks * JS_WEEK,
                              .are_assumed = weekdays == 0};
    *hours = (js_hours){.week = JS_WEEK, .shifts = spans, .time_off = spans + 7};
    for (int day = 0; day < 7; day++) {
        if ((weekdays ? weekdays : MONDAY_TO_FRIDAY) >> day & 1) {
            spans[hours->shift_count++] = (js_span){.from = day * JS_DAY, .to = (day + 1) * JS_DAY};
        }
    }
    days->mean_length = JS_WEEK / timeline->unit / (double)hours->shift_count;
    for (size_t i = 0; i < holiday_count; i++) {
        /* A clock that is put forward at midnight skips the day's first hour. */
        hours->time_off[i] = (js_span){
            .from = JS_DAY * round(on_wall_clock(days, timeline, holidays[i].from) / JS_DAY),
            .to = JS_DAY * round(on_wall_clock(days, timeline, holidays[i].to) / JS_DAY)};
    }
    hours->shift_count = js_spans_merge(spans, hours->shift_count);
    hours->time_off_count = js_spans_merge(hours->time_off, holiday_count);
    js_hours_finish_building(hours);
    return true;
}

double js_add_working_days(const js_working_days *days, const js_timeline *timeline, double time,
                           double count) {
    if (!isfinite(time)) {
        return time;
    }
    double passed = js_open_by(days->hours, on_wall_clock(days, timeline, time));
    double wall = js_last_moment_with(days->hours, passed + count * JS_DAY);
    return js_timeline_from_wall(timeline, (wall - days->origin) / timeline->unit) - days->start;
}

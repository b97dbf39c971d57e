#include "base/timeline.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <time.h>

static const struct {
    double seconds;
    const char *names[6]; /* up to a NULL */
} units[] = {
    {1, {"seconds", "second", "secs", "sec", "s"}},
    {60, {"minutes", "minute", "mins", "min", "m"}},
    {3600, {"hours", "hour", "hrs", "hr", "h"}},
    {JS_DAY, {"days", "day", "d"}},
};

double js_time_unit_seconds(const char *name) {
    for (size_t i = 0; i < JS_COUNT(units); i++) {
        for (const char *const *known = units[i].names; *known; known++) {
            if (strcasecmp(name, *known) == 0) {
                return units[i].seconds;
            }
        }
    }
    return 0;
}

bool js_duration_parse(const char *text, double *seconds) {
    char number[32];
    size_t digits = strspn(text, "0123456789.");
    const char *unit = text + digits + strspn(text + digits, " ");
    snprintf(number, sizeof number, "%.*s", (int)js_min_size(digits, sizeof number), text);
    if (digits >= sizeof number || !js_number_parse(number, seconds)) {
        return false;
    }
    *seconds *= *unit == '\0' ? 1 : js_time_unit_seconds(unit);
    return *seconds > 0 && *seconds <= 1e9;
}

const char *js_time_unit_name(double seconds) {
    size_t i = 0;
    while (i + 1 < JS_COUNT(units) && units[i].seconds != seconds) {
        i++;
    }
    return units[i].names[0];
}

static double wall_seconds(const js_date *date, js_date_order order) {
    return (double)date->days[order] * JS_DAY + date->seconds;
}

void js_timeline_start_at(js_timeline *timeline, const js_date *date, js_date_order order) {
    *timeline =
        (js_timeline){timeline->unit, true, wall_seconds(date, order), date->zoned, date->offset};
}

double js_timeline_time(const js_timeline *timeline, const js_date *date, js_date_order order) {
    int32_t shift = timeline->zoned && date->zoned ? timeline->offset - date->offset : 0;
    return (wall_seconds(date, order) + shift - timeline->origin) / timeline->unit;
}

double js_timeline_week_phase(const js_timeline *timeline) {
    double since_a_monday = timeline->origin + 3 * JS_DAY; /* 1970 began on a Thursday */
    return timeline->dated ? since_a_monday - JS_WEEK * floor(since_a_monday / JS_WEEK) : 0;
}

js_time_text js_timeline_format(const js_timeline *timeline, double time) {
    const double year_10000 = 253402300800;
    js_time_text out = {""};
    double milliseconds = round(1000 * (timeline->origin + time * timeline->unit));
    double seconds = floor(milliseconds / 1000);
    struct tm civil;
    if (!timeline->dated || !(fabs(seconds) < year_10000) ||
        !gmtime_r(&(time_t){(time_t)seconds}, &civil)) {
        snprintf(out.text, sizeof out.text, "%s", js_number_format(time).digits);
        return out;
    }
    size_t length = strftime(out.text, sizeof out.text, "%Y-%m-%d %H:%M:%S", &civil);
    if (milliseconds != 1000 * seconds) {
        length += (size_t)snprintf(out.text + length, sizeof out.text - length, ".%03d",
                                   (int)(milliseconds - 1000 * seconds));
    }
    if (timeline->zoned) {
        int minutes = abs(timeline->offset) / 60;
        snprintf(out.text + length, sizeof out.text - length, "%c%02d:%02d",
                 timeline->offset < 0 ? '-' : '+', minutes / 60, minutes % 60);
    }
    return out;
}

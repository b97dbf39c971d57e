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
    if (*unit != '\0') {
        *seconds *= strcmp(unit, "ms") == 0 ? 0.001 : js_time_unit_seconds(unit);
    }
    return *seconds > 0 && *seconds <= 1e9;
}

bool js_due_time_parse(const char *text, double *seconds) {
    *seconds = strcmp(text, "end") == 0 ? JS_DAY : 0;
    return *seconds > 0 || strcmp(text, "start") == 0 ||
           (js_time_of_day_parse(text, seconds) && *seconds <= JS_DAY);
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

/* That of the clock which the date is on. */
static int32_t offset_of(const js_timeline *timeline, const js_date *date, js_date_order order,
                         bool after) {
    if (timeline->zone && !date->zoned) {
        return js_zone_offset_of_wall(timeline->zone, wall_seconds(date, order), after);
    }
    return timeline->zoned && date->zoned ? date->offset : timeline->offset;
}

void js_timeline_start_at(js_timeline *timeline, const js_date *date, js_date_order order) {
    const js_zone *zone = timeline->zone;
    *timeline = (js_timeline){
        timeline->unit, true,  wall_seconds(date, order), date->zoned || zone, date->offset,
        zone,           false, timeline->due_time};
    if (zone) {
        int32_t given = offset_of(timeline, date, order, false);
        timeline->offset = js_zone_period_at(zone, timeline->origin - given)->offset;
        timeline->origin += timeline->offset - given;
    }
}

/* Seconds since 1970 leave few bits for a fraction, so whole milliseconds are made whole again. */
static double time_of(const js_timeline *timeline, double wall, int32_t offset) {
    double seconds = wall + (timeline->offset - offset) - timeline->origin;
    double milliseconds = round(1000 * seconds);
    bool is_whole =
        fabs(seconds - milliseconds / 1000) <= 0x1p-51 * (fabs(wall) + fabs(timeline->origin));
    return is_whole ? milliseconds / (1000 * timeline->unit) : seconds / timeline->unit;
}

double js_timeline_time(const js_timeline *timeline, const js_date *date, js_date_order order) {
    return time_of(timeline, wall_seconds(date, order), offset_of(timeline, date, order, false));
}

double js_timeline_time_near(const js_timeline *timeline, const js_date *date, double near) {
    double first = js_timeline_time(timeline, date, JS_YEAR_FIRST);
    double second = time_of(timeline, wall_seconds(date, JS_YEAR_FIRST),
                            offset_of(timeline, date, JS_YEAR_FIRST, true));
    return second > first && second - near < near - first ? second : first;
}

bool js_timeline_is_in_doubt(const js_timeline *timeline, const js_date *date,
                             js_date_order order) {
    return offset_of(timeline, date, order, false) != offset_of(timeline, date, order, true);
}

static const js_zone_period *period_at(const js_timeline *timeline, double time) {
    double utc = timeline->origin - timeline->offset + time * timeline->unit;
    return js_zone_period_at(timeline->zone, round(1000 * utc) / 1000);
}

static int32_t offset_at(const js_timeline *timeline, double time) {
    return timeline->zone ? period_at(timeline, time)->offset : timeline->offset;
}

double js_timeline_lead(const js_timeline *timeline, double time) {
    return timeline->zone ? (offset_at(timeline, time) - timeline->offset) / timeline->unit : 0;
}

double js_timeline_next_change(const js_timeline *timeline, double time) {
    const js_zone *zone = timeline->zone;
    const js_zone_period *next = zone ? period_at(timeline, time) + 1 : NULL;
    return zone && next < zone->periods + zone->count ? time_of(timeline, next->utc, 0) : INFINITY;
}

double js_timeline_from_wall(const js_timeline *timeline, double wall) {
    if (!timeline->zone) {
        return wall;
    }
    int32_t offset =
        js_zone_offset_of_wall(timeline->zone, timeline->origin + wall * timeline->unit, false);
    return wall - (offset - timeline->offset) / timeline->unit;
}

double js_timeline_week_phase(const js_timeline *timeline) {
    double since_a_monday = timeline->origin + 3 * JS_DAY; /* 1970 began on a Thursday */
    return timeline->dated ? since_a_monday - JS_WEEK * floor(since_a_monday / JS_WEEK) : 0;
}

/* `whole` is in seconds on the wall clock, and `fraction` has a point first, or is empty. */
static bool write_date(js_time_text *out, double whole, const char *fraction,
                       const js_timeline *timeline, int32_t offset) {
    const double year_0 = -62167219200;
    const double year_10000 = 253402300800;
    if (offset % 60 != 0) { /* as some zones had long ago */
        whole -= offset;
        offset = 0;
    }
    struct tm civil;
    if (!timeline->dated || !(whole >= year_0 && whole < year_10000) ||
        !gmtime_r(&(time_t){(time_t)whole}, &civil)) {
        return false;
    }
    int length = snprintf(out->text, sizeof out->text, "%04d-%02d-%02d %02d:%02d:%02d%s",
                          civil.tm_year + 1900, civil.tm_mon + 1, civil.tm_mday, civil.tm_hour,
                          civil.tm_min, civil.tm_sec, fraction);
    if (timeline->zoned) {
        int minutes = abs(offset) / 60;
        snprintf(out->text + length, sizeof out->text - (size_t)length, "%c%02d:%02d",
                 offset < 0 ? '-' : '+', minutes / 60, minutes % 60);
    }
    return true;
}

js_time_text js_timeline_format(const js_timeline *timeline, double time) {
    js_time_text out = {""};
    int32_t offset = offset_at(timeline, time);
    double milliseconds = round(1000 * (timeline->origin + time * timeline->unit));
    double seconds = floor(milliseconds / 1000);
    char fraction[16] = "";
    if (timeline->dated && milliseconds != 1000 * seconds) {
        snprintf(fraction, sizeof fraction, ".%03.0f", milliseconds - 1000 * seconds);
    }
    if (!write_date(&out, seconds + (offset - timeline->offset), fraction, timeline, offset)) {
        snprintf(out.text, sizeof out.text, "%s", js_number_format(time).digits);
    }
    return out;
}

js_time_text js_timeline_format_start(const js_timeline *timeline) {
    js_time_text out = js_timeline_format(timeline, 0);
    double whole = floor(timeline->origin);
    if (round(1000 * timeline->origin) / 1000 != timeline->origin) {
        char fraction[16];
        snprintf(fraction, sizeof fraction, "%.9f", fmin(timeline->origin - whole, 0.999999999));
        write_date(&out, whole, fraction + 1, timeline, timeline->offset);
    }
    return out;
}

bool js_duration_read(const char *name, const char *text, double *seconds, js_error *error) {
    return js_duration_parse(text, seconds) ||
           JS_FAIL_INPUT(error, "%s takes a time such as 90s, 5m or 1.5h, not '%.64s'", name, text);
}

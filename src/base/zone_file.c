#include "base/zone_file.h"

#include "base/date.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <time.h>

enum { HEADER_BYTES = 44, TYPE_BYTES = 6, MOST_RULE_BYTES = 127 };

#define DIGITS "0123456789"

static bool add_period(js_zone *zone, double utc, int32_t offset, js_error *error) {
    if (zone->count > 0 && utc < zone->periods[zone->count - 1].utc) {
        return true;
    }
    /* Summer time all year ends at the instant at which it begins again. */
    zone->count -= zone->count > 1 && utc == zone->periods[zone->count - 1].utc;
    if (zone->count > 0 && offset == zone->periods[zone->count - 1].offset) {
        return true;
    }
    if (!JS_RESERVE(zone->periods, zone->capacity, zone->count + 1)) {
        return js_out_of_memory(error);
    }
    zone->periods[zone->count++] = (js_zone_period){utc, offset};
    return true;
}

/* A file ends with a rule for the years after its list, such as CET-1CEST,M3.5.0,M10.5.0/3. */

typedef struct {
    char form; /* 'M' for a weekday of a month; 'J' or 'n' for a day of the year */
    int month, week, day;
    int32_t seconds; /* into that day, on the clock before the change */
} yearly_change;

static bool take(const char **at, char mark) {
    bool found = **at == mark;
    *at += found;
    return found;
}

static bool take_number(const char **at, int least, int most, int *number) {
    size_t digits = strspn(*at, DIGITS);
    *number = digits > 0 && digits <= 3 ? (int)strtol(*at, NULL, 10) : -1;
    *at += digits;
    return *number >= least && *number <= most;
}

static bool take_time(const char **at, int most_hours, int32_t *seconds) {
    int sign = !take(at, '+') && take(at, '-') ? -1 : 1;
    int parts[3] = {0};
    bool ok = take_number(at, 0, most_hours, &parts[0]);
    for (size_t i = 1; ok && i < 3 && take(at, ':'); i++) {
        ok = take_number(at, 0, 59, &parts[i]);
    }
    *seconds = sign * (3600 * parts[0] + 60 * parts[1] + parts[2]);
    return ok;
}

static bool take_name(const char **at) {
    if (!take(at, '<')) {
        size_t length = strcspn(*at, DIGITS "+-,");
        *at += length;
        return length > 0;
    }
    *at += strcspn(*at, ">");
    return take(at, '>');
}

static bool take_change(const char **at, yearly_change *change) {
    *change = (yearly_change){'n', .seconds = 2 * 3600};
    bool ok = take(at, ',');
    if (take(at, 'M')) {
        change->form = 'M';
        ok = ok && take_number(at, 1, 12, &change->month) && take(at, '.') &&
             take_number(at, 1, 5, &change->week) && take(at, '.') &&
             take_number(at, 0, 6, &change->day);
    } else {
        if (take(at, 'J')) {
            change->form = 'J';
        }
        ok = ok && take_number(at, 0, 365, &change->day);
    }
    return ok && (!take(at, '/') || take_time(at, 167, &change->seconds));
}

/* The month counts from 1, and may be 13. */
static int64_t first_day_of(int year, int month) {
    return timegm(&(struct tm){.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = 1}) /
           (time_t)JS_DAY;
}

static double wall_time_of(const yearly_change *change, int year) {
    int64_t day = first_day_of(year, 1) + change->day;
    if (change->form == 'J') { /* from 1, and never 29 February */
        day = change->day < 60 ? day - 1 : first_day_of(year, 3) + change->day - 60;
    } else if (change->form == 'M') { /* Sunday is 0, and week 5 is the last */
        day = first_day_of(year, change->month);
        day += (change->day + 7 - (day + 4) % 7) % 7 + 7 * (int64_t)(change->week - 1);
        day -= day >= first_day_of(year, change->month + 1) ? 7 : 0;
    }
    return (double)day * JS_DAY + change->seconds;
}

static bool fail_as_damaged(js_error *error) {
    return JS_FAIL_INPUT(error, "this is no zone file that jitshop can read");
}

/* The rule's offsets count westwards. */
static bool follow_rule(js_zone *zone, const char *at, double after, js_error *error) {
    int32_t west[2] = {0}; /* in standard time, and in summer time */
    yearly_change changes[2];
    if (*at != '\0' && !(take_name(&at) && take_time(&at, 24, &west[0]))) {
        return fail_as_damaged(error);
    }
    if (*at == '\0') {
        return true;
    }
    west[1] = west[0] - 3600;
    if (!take_name(&at) || (*at != ',' && !take_time(&at, 24, &west[1])) ||
        !take_change(&at, &changes[0]) || !take_change(&at, &changes[1]) || *at != '\0') {
        return fail_as_damaged(error);
    }
    bool ok = true;
    for (int year = 1970; ok && year <= JS_LAST_ZONE_YEAR; year++) {
        const double ends[] = {wall_time_of(&changes[0], year) + west[0],
                               wall_time_of(&changes[1], year) + west[1]};
        for (size_t i = 0, which = ends[1] < ends[0]; ok && i < 2; i++, which = !which) {
            ok = ends[which] <= after || add_period(zone, ends[which], -west[!which], error);
        }
    }
    return ok;
}

static uint64_t big_endian(const char *bytes, size_t count) {
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | (unsigned char)bytes[i];
    }
    return value;
}

typedef struct {
    size_t changes, types, leap_seconds;
    size_t size; /* with the header; 0 if it is damaged */
} block;

static block block_at(const char *bytes, size_t room, size_t time_bytes) {
    if (room < HEADER_BYTES || memcmp(bytes, "TZif", 4) != 0 || bytes[4] < '2') {
        return (block){0};
    }
    uint64_t counts[6];
    for (size_t i = 0; i < JS_COUNT(counts); i++) {
        counts[i] = big_endian(bytes + 20 + 4 * i, 4);
    }
    uint64_t size = HEADER_BYTES + counts[0] + counts[1] + counts[2] * (time_bytes + 4) +
                    counts[3] * (time_bytes + 1) + counts[4] * TYPE_BYTES + counts[5];
    return (block){counts[3], counts[4], counts[2], size <= room ? size : 0};
}

static bool add_listed(js_zone *zone, double utc, const char *type, js_error *error) {
    int32_t offset = (int32_t)big_endian(type, 4);
    return offset > -JS_MOST_ZONE_OFFSET && offset < JS_MOST_ZONE_OFFSET
               ? add_period(zone, utc, offset, error)
               : fail_as_damaged(error);
}

bool js_zone_parse(js_zone *zone, const char *bytes, size_t size, js_error *error) {
    size_t skipped = block_at(bytes, size, 4).size; /* the same list, with times of 32 bits */
    block list = skipped > 0 ? block_at(bytes + skipped, size - skipped, 8) : (block){0};
    size_t rest = size - skipped - list.size;
    if (list.size == 0 || list.types == 0 || list.leap_seconds > 0 || rest < 2 ||
        rest - 2 > MOST_RULE_BYTES || bytes[size - rest] != '\n' || bytes[size - 1] != '\n') {
        return fail_as_damaged(error);
    }
    const char *times = bytes + skipped + HEADER_BYTES;
    const char *type_numbers = times + 8 * list.changes;
    const char *types = type_numbers + list.changes;
    double utc = -INFINITY;
    bool ok = add_listed(zone, utc, types, error);
    for (size_t i = 0; ok && i < list.changes; i++) {
        size_t type = (unsigned char)type_numbers[i];
        utc = (double)(int64_t)big_endian(times + 8 * i, 8);
        ok = type < list.types ? add_listed(zone, utc, types + type * TYPE_BYTES, error)
                               : fail_as_damaged(error);
    }
    char rule[MOST_RULE_BYTES + 1] = "";
    memcpy(rule, bytes + size - rest + 1, rest - 2);
    return ok && follow_rule(zone, rule, utc, error);
}

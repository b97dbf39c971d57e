#include "base/date.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* A log has millions of dates, and for so few letters strspn takes several times as long. */
static size_t count_digits(const char *text) {
    size_t count = 0;
    while (text[count] >= '0' && text[count] <= '9') {
        count++;
    }
    return count;
}

static size_t count_letters(const char *text) {
    size_t count = 0;
    while ((text[count] | ' ') >= 'a' && (text[count] | ' ') <= 'z') {
        count++;
    }
    return count;
}

const char *js_date_order_name(size_t order) {
    static const char *const names[JS_DATE_ORDER_COUNT] = {"dmy", "mdy", "ymd"};
    return order < JS_DATE_ORDER_COUNT ? names[order] : NULL;
}

/* A word of three letters or more that starts one of the names. */
static size_t scan_name(const char *text, const char *const *names, size_t count, int *index) {
    size_t length = count_letters(text);
    for (size_t i = 0; length >= 3 && i < count; i++) {
        if (strncasecmp(text, names[i], length) == 0) {
            *index = (int)i;
            return length;
        }
    }
    return 0;
}

size_t js_weekday_scan(const char *text, int *weekday) {
    static const char *const names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                        "friday", "saturday", "sunday"};
    return scan_name(text, names, JS_COUNT(names), weekday);
}

static int number_of(const char *digits, size_t count) {
    int value = 0;
    for (size_t i = 0; i < count; i++) {
        value = 10 * value + (digits[i] - '0');
    }
    return value;
}

static bool take_digits(const char **at, size_t least, size_t most, int *value) {
    size_t count = count_digits(*at);
    if (count < least || count > most) {
        return false;
    }
    *value = number_of(*at, count);
    *at += count;
    return true;
}

static bool take_word(const char **at, const char *word) {
    bool found = (**at | ' ') == (*word | ' ') && strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

/* Some systems put a narrow no-break space before AM and PM. */
static void skip_spaces(const char **at) {
    while (take_word(at, " ") || take_word(at, "\u00A0") || take_word(at, "\u202F")) {
    }
}

/* One of a date's three. A month's name has no digits. */
typedef struct {
    int value;
    size_t digits;
} part;

static bool take_part(const char **at, part *taken) {
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    size_t length = scan_name(*at, months, JS_COUNT(months), &taken->value);
    *at += length;
    taken->value += length > 0;
    taken->digits = length > 0 ? 0 : count_digits(*at);
    return length > 0 || take_digits(at, 1, 4, &taken->value);
}

static int32_t day_number(part year, part month, part day) {
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits < 1 ||
        day.digits > 2) {
        return JS_NO_DAY;
    }
    int century = year.value < 70 ? 2000 : 1900;
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int y = year.value + (year.digits == 2 ? century : 0);
    bool is_leap = y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
    if (month.value < 1 || month.value > 12 || day.value < 1 ||
        day.value > lengths[month.value - 1] + (is_leap && month.value == 2)) {
        return JS_NO_DAY;
    }
    /* Years are counted from March, which puts the leap day last, and from 400 years before 0. */
    y += 400 - (month.value <= 2);
    int since_march = (153 * ((month.value + 9) % 12) + 2) / 5 + day.value - 1;
    return 365 * y + y / 4 - y / 100 + y / 400 + since_march - 865565;
}

static bool take_parts(const char **at, part parts[3]) {
    size_t digits = count_digits(*at);
    if (digits == 8 || digits == 12 || digits == 14) { /* the longer ones go on with the time */
        parts[0] = (part){number_of(*at, 4), 4};
        parts[1] = (part){number_of(*at + 4, 2), 2};
        parts[2] = (part){number_of(*at + 6, 2), 2};
        *at += 8;
        return true;
    }
    const char *marks[2];
    for (size_t i = 0; i < 2; i++) {
        if (!take_part(at, &parts[i])) {
            return false;
        }
        marks[i] = *at;
        *at += js_min_size(strspn(*at, "-/., "), 2);
    }
    bool marked = *marks[0] == *marks[1] && *marks[0] != ' ' && *marks[0] != ',';
    return take_part(at, &parts[2]) && (marked || parts[0].digits == 0 || parts[1].digits == 0);
}

static bool take_day(const char **at, int32_t days[JS_DATE_ORDER_COUNT]) {
    int weekday = 0;
    size_t skipped = js_weekday_scan(*at, &weekday);
    *at += skipped > 0 ? skipped + strspn(*at + skipped, "., ") : 0;
    part p[3] = {0};
    if (!take_parts(at, p)) {
        return false;
    }
    days[JS_DAY_FIRST] = day_number(p[2], p[1], p[0]);
    days[JS_MONTH_FIRST] = day_number(p[2], p[0], p[1]);
    days[JS_YEAR_FIRST] = day_number(p[0], p[1], p[2]);
    if (p[0].digits == 4) {
        days[JS_DAY_FIRST] = days[JS_MONTH_FIRST] = days[JS_YEAR_FIRST];
    } else if (p[0].digits == 0) {
        days[JS_DAY_FIRST] = days[JS_YEAR_FIRST] = days[JS_MONTH_FIRST];
    } else if (p[1].digits == 0) {
        days[JS_MONTH_FIRST] = days[JS_YEAR_FIRST] = days[JS_DAY_FIRST];
    }
    return days[0] != JS_NO_DAY || days[1] != JS_NO_DAY || days[2] != JS_NO_DAY;
}

static double take_fraction(const char **at) {
    if (**at != '.' && **at != ',') {
        return 0;
    }
    size_t count = count_digits(++*at);
    double scale = 1;
    for (size_t i = 0; i < js_min_size(count, 9); i++) {
        scale *= 10;
    }
    double fraction = number_of(*at, js_min_size(count, 9)) / scale;
    *at += count;
    return fraction;
}

static bool take_clock(const char **at, size_t hour_digits, double *seconds) {
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!take_digits(at, 1, hour_digits, &hour) || !take_word(at, ":") ||
        !take_digits(at, 2, 2, &minute)) {
        return false;
    }
    bool has_seconds = take_word(at, ":");
    if (has_seconds && !take_digits(at, 2, 2, &second)) {
        return false;
    }
    *seconds = 3600.0 * hour + 60 * minute + second + (has_seconds ? take_fraction(at) : 0);
    return minute < 60 && second < 60;
}

/* 081500, 0815 or 08. */
static bool take_compact_clock(const char **at, size_t digits, double *seconds) {
    int minute = digits >= 4 ? number_of(*at + 2, 2) : 0;
    int second = digits == 6 ? number_of(*at + 4, 2) : 0;
    *seconds = 3600.0 * number_of(*at, 2) + 60 * minute + second;
    *at += digits;
    *seconds += digits == 6 ? take_fraction(at) : 0;
    return minute < 60 && second < 60;
}

bool js_clock_parse(const char *text, double *seconds) {
    return take_clock(&text, 6, seconds) && *text == '\0';
}

static bool take_zone(const char **at, js_date *date) {
    date->zoned = take_word(at, "Z") || take_word(at, "UTC") || take_word(at, "GMT");
    if (**at != '+' && **at != '-') {
        return true;
    }
    int sign = *(*at)++ == '+' ? 1 : -1;
    int hour = 0;
    int minute = 0;
    if (take_digits(at, 4, 4, &hour)) {
        minute = hour % 100;
        hour /= 100;
    } else if (!take_digits(at, 1, 2, &hour) ||
               (take_word(at, ":") && !take_digits(at, 2, 2, &minute))) {
        return false;
    }
    date->zoned = true;
    date->offset = sign * (3600 * hour + 60 * minute);
    return hour <= 14 && minute < 60;
}

static bool take_time(const char **at, bool follows_t, js_date *date) {
    const double half = JS_DAY / 2;
    size_t digits = count_digits(*at);
    bool is_compact = digits == 6 || digits == 4 || (digits == 2 && follows_t && (*at)[2] != ':');
    if (!(is_compact ? take_compact_clock(at, digits, &date->seconds)
                     : take_clock(at, 2, &date->seconds)) ||
        date->seconds > JS_DAY) {
        return false;
    }
    date->timed = true;
    skip_spaces(at);
    bool afternoon = take_word(at, "pm") || take_word(at, "p.m.");
    if (afternoon || take_word(at, "am") || take_word(at, "a.m.")) {
        if (date->seconds >= half + 3600) {
            return false;
        }
        date->seconds += (afternoon ? half : 0) - (date->seconds >= half ? half : 0);
    }
    skip_spaces(at);
    return take_zone(at, date);
}

bool js_date_parse(const char *text, js_date *date) {
    *date = (js_date){0};
    if (!take_day(&text, date->days)) {
        return false;
    }
    if (*text == '\0') {
        return true;
    }
    bool follows_t = take_word(&text, "T");
    text += !follows_t && *text == ',';
    skip_spaces(&text);
    return take_time(&text, follows_t, date) && *text == '\0';
}

bool js_time_of_day_parse(const char *text, double *seconds) {
    js_date date = {0};
    bool ok = strchr(text, ':') && take_time(&text, false, &date) && *text == '\0';
    *seconds = date.seconds;
    return ok;
}

bool js_plain_date_parse(const char *text, js_date *date) {
    return js_date_parse(text, date) && date->days[0] == date->days[1] &&
           date->days[1] == date->days[2];
}

bool js_is_compact_stamp(const char *text) {
    js_date date;
    size_t digits = count_digits(text);
    return (digits == 12 || digits == 14) && number_of(text, 4) >= 1970 &&
           number_of(text, 4) < 2200 && js_date_parse(text, &date);
}

js_date js_date_of_serial(double days) {
    int32_t day = (int32_t)(floor(days) - JS_SERIAL_OF_1970);
    double seconds = round(fmod(days, 1) * JS_DAY);
    return (js_date){.days = {day, day, day}, .seconds = seconds, .timed = seconds > 0};
}

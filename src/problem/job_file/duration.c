#include "problem/job_file/duration.h"

#include "base/date.h"
#include "base/number.h"
#include "problem/job_file/title.h"

#include <ctype.h>
#include <string.h>

static void skip_spaces(const char **at) {
    while (**at == ' ' || **at == ',' || strncmp(*at, "\u00A0", 2) == 0) {
        *at += (unsigned char)**at < 0x80 ? 1 : 2;
    }
}

/* In 1,500 or 1.500 the mark could group thousands, so those are taken only if `is_iso`. */
static bool take_amount(const char **at, bool is_iso, double *amount) {
    char digits[32] = "";
    size_t length = strspn(*at, "0123456789.,");
    if (length == 0 || length >= sizeof digits) {
        return false;
    }
    char *mark = strpbrk(memcpy(digits, *at, length), ".,");
    if (mark) {
        *mark = '.';
    }
    *at += length;
    return (is_iso || !(mark && digits[0] != '0' && strlen(mark) == 4)) &&
           js_number_parse(digits, amount);
}

static double take_unit(const char **at) {
    char word[16] = "";
    for (size_t i = 0; i + 1 < sizeof word && isalpha((unsigned char)**at); i++) {
        word[i] = (char)tolower((unsigned char)*(*at)++);
    }
    *at += **at == '.';
    return strcmp(word, "std") == 0 ? 3600 : js_unit_seconds(word);
}

/* What follows the P of ISO 8601. Years and months have no fixed length, so they have to be 0. */
static bool parse_iso(const char *text, js_written_duration *duration) {
    static const char letters[] = "YMWDHMS";
    static const double units[] = {0, 0, JS_WEEK, JS_DAY, 3600, 60, 1};
    const size_t hours = 4;
    size_t next = 0;
    size_t parts = 0;
    bool is_timed = false;
    for (; *text != '\0'; text++) {
        if (toupper((unsigned char)*text) == 'T' && !is_timed) {
            is_timed = true;
            next = hours;
            continue;
        }
        double amount = 0;
        const char *letter = take_amount(&text, true, &amount) && *text != '\0'
                                 ? strchr(letters + next, toupper((unsigned char)*text))
                                 : NULL;
        size_t part = letter ? (size_t)(letter - letters) : 0;
        bool may_be_months = letter && *letter == 'M' && !is_timed;
        if (!letter || ((units[part] == 0 || may_be_months) && amount != 0)) {
            return false;
        }
        duration->seconds += amount * units[part];
        duration->unit = parts++ == 0 ? units[part] : 0;
        is_timed |= part >= hours;
        next = part + 1;
    }
    return parts > 0;
}

bool js_written_duration_parse(const char *text, js_written_duration *duration) {
    *duration = (js_written_duration){0};
    if (text[0] == 'P' || text[0] == 'p') {
        return parse_iso(text + 1, duration);
    }
    double last_unit = 0;
    for (size_t parts = 0; *text != '\0'; parts++) {
        double amount = 0;
        if (js_clock_parse(text, &amount)) {
            duration->seconds += amount;
            duration->unit = 0;
            duration->has_two_parts = parts == 0 && strchr(text, ':') == strrchr(text, ':');
            return true;
        }
        bool has_amount = take_amount(&text, false, &amount);
        skip_spaces(&text);
        double unit = has_amount ? take_unit(&text) : 0;
        if (unit == 0 || (last_unit == 60 && unit >= JS_DAY)) { /* 1m 2d has a month */
            return false;
        }
        last_unit = unit;
        skip_spaces(&text);
        duration->seconds += amount * unit;
        duration->unit = parts == 0 ? unit : 0;
        if (*text == '\0') {
            return true;
        }
    }
    return false;
}

bool js_means_nothing(const char *cell) {
    if (cell[0] == '\0' || isdigit((unsigned char)cell[0])) {
        return cell[0] == '\0';
    }
    return js_word_is_listed(cell, "- -- – — n/a N/A NA NaT NULL null None \\N ");
}

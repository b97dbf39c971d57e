#include "base/memory.h"
#include "problem/job_file/stages.h"

#include "base/date.h"
#include "base/number.h"
#include <string.h>

enum { MOMENT_COLUMNS = JS_COLUMN_ORDER_AVAILABLE + 1 };

static const js_column of_extra[] = {JS_COLUMN_START, JS_COLUMN_END, JS_COLUMN_DUE,
                                     JS_COLUMN_AVAILABLE, JS_COLUMN_PINNED};

/* Moments are numbered: first those of the jobs, and then each extra's. */
typedef struct {
    js_instance_rows *rows;
    size_t of_jobs;
    size_t count;
    js_error *error;
} converter;

static js_column column_at(const converter *s, size_t index) {
    return index < s->of_jobs ? (js_column)(index % MOMENT_COLUMNS)
                              : of_extra[(index - s->of_jobs) % JS_COUNT(of_extra)];
}

/* NULL if it is not given. */
static js_fact *moment_at(const converter *s, size_t index) {
    if (index < s->of_jobs) {
        return (js_fact *)js_fact_of(s->rows, column_at(s, index), index / MOMENT_COLUMNS);
    }
    js_row_extra *extra = &s->rows->extras[(index - s->of_jobs) / JS_COUNT(of_extra)];
    js_fact *const facts[] = {&extra->start, &extra->end, &extra->due, &extra->available,
                              &extra->pinned};
    js_fact *fact = facts[(index - s->of_jobs) % JS_COUNT(of_extra)];
    return fact->text ? fact : NULL;
}

static const char *path_of(const converter *s, const js_fact *fact) {
    for (size_t i = 0; i < s->of_jobs; i++) {
        if (moment_at(s, i) == fact) {
            return s->rows->fact_paths[column_at(s, i)];
        }
    }
    for (size_t i = 0; i < s->rows->booking_count; i++) {
        const js_row_extra *extra = &s->rows->extras[s->rows->bookings[i].extra - 1];
        if (fact == &extra->start || fact == &extra->end) {
            return s->rows->bookings_path;
        }
    }
    return s->rows->path;
}

#define FAIL_AT(s, fact, format, ...)                                                              \
    JS_FAIL_INPUT((s)->error, "%s:%u: " format, path_of(s, fact), (fact)->line, __VA_ARGS__)

/* Time 0 is no later than these. */
static bool is_beginning(const converter *s, size_t index) {
    return column_at(s, index) == JS_COLUMN_RELEASE || column_at(s, index) == JS_COLUMN_START;
}

static js_date date_of(const js_fact *fact) {
    js_date date;
    if (fact->is_serial) {
        return js_date_of_serial(fact->value);
    }
    (void)js_date_parse(fact->text, &date);
    return date;
}

/* What the dates have shown. Each sample is the first of its kind, or NULL. */
typedef struct {
    const js_fact *number;
    const js_fact *by_zone[2]; /* a date without a zone, and one with */
    const js_fact *against[JS_DATE_ORDER_COUNT];
    size_t bare_due_dates;
    size_t due_dates;
    size_t midnight_due_dates;
} survey;

static void keep_first(const js_fact **sample, const js_fact *fact) {
    *sample = !*sample || fact->line < (*sample)->line ? fact : *sample;
}

static survey survey_moments(const converter *s) {
    survey found = {0};
    for (size_t i = 0; i < s->count; i++) {
        const js_fact *fact = moment_at(s, i);
        if (fact && !fact->is_date) {
            keep_first(&found.number, fact);
        }
        if (!fact || !fact->is_date) {
            continue;
        }
        js_date date = date_of(fact);
        if (date.timed || !found.by_zone[true]) {
            keep_first(&found.by_zone[date.zoned], fact);
        }
        if (column_at(s, i) == JS_COLUMN_DUE) {
            found.due_dates++;
            found.bare_due_dates += !date.timed;
            found.midnight_due_dates += date.seconds == 0;
        }
        for (size_t order = 0; order < JS_DATE_ORDER_COUNT; order++) {
            if (date.days[order] == JS_NO_DAY) {
                keep_first(&found.against[order], fact);
            }
        }
    }
    return found;
}

static bool check_same_meaning(const converter *s, js_date_order one, js_date_order other) {
    const js_fact *doubtful = NULL;
    for (size_t i = 0; i < s->count; i++) {
        const js_fact *fact = moment_at(s, i);
        if (fact && fact->is_date && date_of(fact).days[one] != date_of(fact).days[other]) {
            keep_first(&doubtful, fact);
        }
    }
    static const char *const firsts[] = {"day", "month", "year"};
    return !doubtful ||
           FAIL_AT(s, doubtful,
                   "'%.64s' could have the %s or the %s first, and no date in the file "
                   "settles it; add --date-order %s or --date-order %s",
                   doubtful->text, firsts[one], firsts[other], js_date_order_name(one),
                   js_date_order_name(other));
}

static bool choose_order(const converter *s, const survey *found, const char *given,
                         js_date_order *chosen) {
    *chosen = JS_DATE_ORDER_COUNT;
    for (js_date_order order = 0; order < JS_DATE_ORDER_COUNT; order++) {
        const js_fact *against = found->against[order];
        if (strcmp(given, js_date_order_name(order)) == 0) {
            *chosen = order;
            return !against ||
                   FAIL_AT(s, against, "'%.64s' is no date in the order %s", against->text, given);
        }
        if (against || given[0] != '\0') {
            continue;
        }
        if (*chosen < order && !check_same_meaning(s, *chosen, order)) {
            return false;
        }
        *chosen = order;
    }
    const js_fact *month_first = found->against[JS_DAY_FIRST];
    const js_fact *day_first = found->against[JS_MONTH_FIRST];
    return *chosen < JS_DATE_ORDER_COUNT ||
           (month_first && day_first &&
            FAIL_AT(s, month_first,
                    "'%.64s' cannot have the day first, but '%.64s' in line %u cannot have the "
                    "month first; write all dates alike",
                    month_first->text, day_first->text, day_first->line));
}

static void start_no_later_than(js_timeline *timeline, const js_date *date, js_date_order order) {
    double time = js_timeline_time(timeline, date, order);
    if (time < 0 && timeline->zone) {
        js_timeline_start_at(timeline, date, order);
    } else if (time < 0) {
        timeline->origin += floor(time * timeline->unit / JS_WEEK) * JS_WEEK;
    }
}

/* Unless time 0 is given, it is the first release, whose zone is then the wall clock's. */
static bool find_origin(const converter *s, js_date_order order, const js_fact *sample) {
    js_timeline *timeline = &s->rows->timeline;
    js_timeline first = {
        .unit = timeline->unit, .zone = timeline->zone, .due_time = timeline->due_time};
    js_date earliest = {0};
    for (size_t i = 0; i < s->count; i++) {
        const js_fact *release = is_beginning(s, i) ? moment_at(s, i) : NULL;
        js_date date = release && release->is_date ? date_of(release) : (js_date){0};
        if (release && release->is_date &&
            (!first.dated || js_timeline_time(&first, &date, order) < 0)) {
            js_timeline_start_at(&first, &date, order);
            earliest = date;
        }
    }
    if (!timeline->dated) {
        *timeline = first;
    } else if (!timeline->zoned) {
        timeline->zoned = first.zoned;
        timeline->offset = first.offset;
    }
    if (first.dated && s->rows->reading->may_precede_start) {
        start_no_later_than(timeline, &earliest, order);
    }
    return timeline->dated ||
           FAIL_AT(s, sample, "%s",
                   "there are dates here but no release dates; say when the jobs are released with "
                   "--start DATE");
}

/* No shop keeps an order open for so long, so it is a date that stands for none. */
static bool check_ages(const converter *s) {
    const js_instance_rows *rows = s->rows;
    double long_ago = 15 * 365 * JS_DAY / rows->timeline.unit;
    for (size_t i = 0; i < s->count; i++) {
        const js_fact *fact = moment_at(s, i);
        js_column column = column_at(s, i);
        double since = -INFINITY;
        if (column == JS_COLUMN_CANCELLED) {
            since = js_fact_or(rows, JS_COLUMN_RELEASE, i / MOMENT_COLUMNS, 0);
        } else if (rows->now && column >= JS_COLUMN_START) {
            since = rows->extras[rows->now - 1].start.value;
        }
        if (fact && fact->value < since - long_ago) {
            return FAIL_AT(s, fact,
                           "%s '%.64s' is too long ago; leave it empty if it means no date",
                           js_column_name(column), fact->text);
        }
    }
    return true;
}

/* Databases add 00:00 to a date without a time. So if all due dates have that, none has a time. */
static bool convert_dates(const converter *s, js_date_order order, bool dues_are_days) {
    const js_fact *doubtful = NULL;
    for (size_t i = 0; i < s->count; i++) {
        js_fact *fact = moment_at(s, i);
        if (!fact || !fact->is_date) {
            continue;
        }
        js_date date = date_of(fact);
        if (column_at(s, i) == JS_COLUMN_DUE && (dues_are_days || !date.timed)) {
            date.seconds = s->rows->timeline.due_time;
        }
        fact->value = js_timeline_time(&s->rows->timeline, &date, order);
        s->rows->timeline.mixes_offsets |= date.zoned && date.offset != s->rows->timeline.offset;
        if (js_timeline_is_in_doubt(&s->rows->timeline, &date, order)) {
            keep_first(&doubtful, fact);
        }
        if (fact->value < 0 && is_beginning(s, i)) {
            return FAIL_AT(s, fact, "%s '%.64s' is before the start, %s",
                           js_column_name(column_at(s, i)), fact->text,
                           js_timeline_format(&s->rows->timeline, 0).text);
        }
    }
    if (doubtful) {
        js_text_printf(&s->rows->findings->notes,
                       "line %u has a time that the clock skips or repeats; it is read as %s\n",
                       doubtful->line,
                       js_timeline_format(&s->rows->timeline, doubtful->value).text);
    }
    return true;
}

static bool is_compact_date(double value) {
    int month = (int)fmod(value / 100, 100);
    return value >= 19900101 && value < 21000000 && value == floor(value) && month >= 1 &&
           month <= 12 && fmod(value, 100) >= 1 && fmod(value, 100) <= 31;
}

static bool is_serial_date(double value) {
    return value >= 40000 && value < 55000; /* 2009 to 2050 */
}

static const char *hint_for(double value) {
    if (is_serial_date(value)) {
        return ". If they are a spreadsheet's day numbers, add --date-order serial";
    }
    return is_compact_date(value) ? ". If they are dates without marks, add --date-order ymd" : "";
}

/* A history in numbers may be booked in dates, as its schedule is, if the shop says when 0 is. */
static bool has_only_booked_dates(const converter *s) {
    const js_read_options *reading = s->rows->reading;
    bool fits = s->rows->timeline.dated && (reading->reads_bookings || reading->is_past_day);
    for (size_t i = 0; fits && i < s->count; i++) {
        const js_fact *fact = moment_at(s, i);
        js_column column = column_at(s, i);
        fits = !fact || fact->is_date == (column == JS_COLUMN_START || column == JS_COLUMN_END);
    }
    return fits;
}

static bool settle_dates(const converter *s, const char *given_order) {
    survey found = survey_moments(s);
    const js_fact *bare = found.by_zone[false];
    const js_fact *zoned = found.by_zone[true];
    const js_fact *date = bare ? bare : zoned;
    if (!date) {
        return !found.number || !s->rows->unit_is_assumed ||
               FAIL_AT(s, found.number,
                       "'%.64s' has no unit, and the durations have several; add --time-unit",
                       found.number->text);
    }
    found.number = has_only_booked_dates(s) ? NULL : found.number;
    const js_fact *now = s->rows->now ? &s->rows->extras[s->rows->now - 1].start : NULL;
    if (found.number && (found.number == now || date == now)) {
        return FAIL_AT(
            s, date == now ? found.number : date, "--now must be a %s, as the times here are%s",
            date == now ? "number" : "date", date == now ? hint_for(found.number->value) : "");
    }
    if (found.number) {
        return FAIL_AT(s, found.number, "'%.64s' is a number, but line %u has the date '%.64s'",
                       found.number->text, date->line, date->text);
    }
    s->rows->has_offsets = zoned != NULL;
    if (bare && zoned && date_of(bare).timed && !s->rows->timeline.zone) {
        return FAIL_AT(s, bare,
                       "'%.64s' has no time zone, but '%.64s' in line %u has one; give the shop "
                       "file a 'time_zone'",
                       bare->text, zoned->text, zoned->line);
    }
    if (s->rows->timeline.unit == 0) {
        return FAIL_AT(s, date,
                       "'%.64s' is a date, so durations need a unit; add --time-unit with seconds, "
                       "minutes, hours or days",
                       date->text);
    }
    bool dues_are_days = found.due_dates > 0 && found.midnight_due_dates == found.due_dates;
    if ((found.bare_due_dates > 0 || dues_are_days) && s->rows->timeline.due_time == 0) {
        js_text_add(&s->rows->findings->notes,
                    "a due date without a time of day is 00:00, that "
                    "day's start; --due-time end makes it the day's end\n");
    }
    js_date_order order = JS_DAY_FIRST;
    return choose_order(s, &found, given_order, &order) && find_origin(s, order, date) &&
           convert_dates(s, order, dues_are_days) && check_ages(s);
}

static bool take_as_serials(const converter *s) {
    for (size_t i = 0; i < s->count; i++) {
        js_fact *fact = moment_at(s, i);
        if (fact && !fact->is_date) {
            fact->is_date = fact->is_serial = true;
            if (fact->value >= JS_SERIAL_OF_10000) {
                return FAIL_AT(s, fact, "'%.64s' is no spreadsheet's day number", fact->text);
            }
        }
    }
    return true;
}

/* Such numbers are legal times too. Where no unit is given, nothing else points to dates, and they
 * get only a note. */
static bool check_for_dates_as_numbers(const converter *s) {
    const js_fact *first = NULL;
    bool compact = true;
    bool serial = true;
    for (size_t i = 0; i < s->count; i++) {
        const js_fact *fact = moment_at(s, i);
        if (fact && !fact->is_date) {
            keep_first(&first, fact);
            compact = compact && is_compact_date(fact->value);
            serial = serial && is_serial_date(fact->value);
        }
    }
    if (!first || !(compact || serial)) {
        return true;
    }
    const char *form = compact ? "dates without marks" : "a spreadsheet's day numbers";
    const char *order = compact ? "ymd" : "serial";
    js_text_printf(&s->rows->findings->notes,
                   "the times are read as numbers; if they are %s, add --date-order %s\n", form,
                   order);
    return s->rows->timeline.unit == 0 ||
           FAIL_AT(s, first,
                   "times such as '%.64s' could be %s; add --date-order %s if so, or else "
                   "--date-order none",
                   first->text, form, order);
}

/* It is one more moment, and has to be of the same kind as the others. */
static bool add_now(js_instance_rows *rows, js_error *error) {
    js_row_extra extra = {.start = {.text = rows->reading->values[JS_READ_NOW], .line = 1}};
    js_candidate_row holder = {0};
    if (extra.start.text[0] == '\0') {
        return true;
    }
    extra.start.is_date = !js_number_parse(extra.start.text, &extra.start.value);
    extra.start.value += rows->serial_shift;
    bool ok = (!rows->is_event_log || rows->reading->is_past_day ||
               JS_FAIL_INPUT(
                   error, "%s:1: --now needs a column of planned times, and this is an event log",
                   rows->path)) &&
              js_rows_add_extra(rows, &holder, extra, error);
    rows->now = holder.extra;
    return ok;
}

bool js_settle_moments(js_instance_rows *rows, js_error *error) {
    if (!add_now(rows, error)) {
        return false;
    }
    const char *order = rows->reading->values[JS_READ_DATE_ORDER];
    size_t of_jobs = rows->job_names.count * MOMENT_COLUMNS;
    converter s = {rows, of_jobs, of_jobs + JS_COUNT(of_extra) * rows->extra_count, error};
    bool serials = strcmp(order, "serial") == 0;
    bool numbers = strcmp(order, "none") == 0;
    bool ok = (!serials || take_as_serials(&s)) &&
              settle_dates(&s, serials || numbers ? "" : order) &&
              (numbers || check_for_dates_as_numbers(&s));
    return ok || (!rows->is_event_log && js_list_fault(rows->findings, error));
}

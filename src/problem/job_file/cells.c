/* The cells of a record as numbers, durations and moments. */
#include "base/memory.h"
#include "base/number.h"
#include "problem/job_file/duration.h"
#include "problem/job_file/no_date.h"
#include "problem/job_file/records.h"

#include <ctype.h>
#include <string.h>

static bool is_earliest_start(js_column column) {
    return column == JS_COLUMN_AVAILABLE || column == JS_COLUMN_ORDER_AVAILABLE;
}

static bool is_no_moment(const js_records *r, js_column column, size_t position) {
    const char *cell = js_csv_field(&r->csv, position);
    const char *order = r->rows->reading->values[JS_READ_DATE_ORDER];
    const js_cell_counts *cells = &r->columns.header.headings[position].cells;
    bool must_be_date = cells->dates > 0 || strcmp(order, "serial") == 0 ||
                        strcmp(order, js_date_order_name(JS_YEAR_FIRST)) == 0 ||
                        (r->has_recent_dates && cells->filled == cells->zeros);
    if (js_means_nothing(cell) || js_is_no_date(cell, r->has_recent_dates, must_be_date)) {
        return true;
    }
    /* A job may be due in the year 9999, but nothing has happened then. */
    double number = 0;
    return column != JS_COLUMN_DUE && column != JS_COLUMN_RELEASE && !is_earliest_start(column) &&
           js_written_year(cell) >= JS_FIRST_ENDLESS_YEAR &&
           (!js_csv_is_number(cell, &number) || (must_be_date && number > 1e7));
}

bool js_cell_has_value(const js_records *r, js_column column) {
    const char *cell = js_cell_of(r, column);
    if (js_column_content(column) == JS_HOLDS_MOMENTS) {
        size_t day = r->columns.companions[column];
        if (day == JS_NO_POSITION || js_means_nothing(js_csv_field(&r->csv, day))) {
            return !is_no_moment(r, column, r->columns.positions[column]) &&
                   (day == JS_NO_POSITION || strpbrk(cell, "123456789"));
        }
        return !is_no_moment(r, column, day) &&
               (column < JS_COLUMN_START || !js_means_nothing(cell));
    }
    if (js_column_content(column) != JS_HOLDS_NAMES || column == JS_COLUMN_AFTER ||
        column == JS_COLUMN_NEEDS || column == JS_COLUMN_SETUP_NEEDS) {
        return !js_means_nothing(cell);
    }
    return cell[0] != '\0' && !(js_is_feature_column(column) && strcmp(cell, "-") == 0);
}

bool js_offer_other_column(const js_records *r, js_column column) {
    if (js_is_feature_column(column)) {
        js_error_append(r->error, "; --columns %s= leaves the column unread",
                        js_column_name(column));
    }
    return false;
}

static bool check_range(js_records *r, js_column column, const char *text, double value) {
    const char *name = js_column_name(column);
    if (value < 0 && column != JS_COLUMN_DUE && column != JS_COLUMN_DONE &&
        column != JS_COLUMN_LEFT && column != JS_COLUMN_REMAINING) {
        return JS_FAIL_IN_ROW(r, "%s is %.64s, but cannot be negative", name, text);
    }
    return fabs(value) <= js_column_most(column) ||
           JS_FAIL_IN_ROW(r, "%s is %.64s, but can be %g at most", name, text,
                          js_column_most(column));
}

static double converted(const js_records *r, double value, double unit) {
    double wanted = r->rows->timeline.unit;
    return unit > 0 && wanted > 0 && unit != wanted ? value * unit / wanted : value;
}

bool js_read_number(js_records *r, js_column column, double *value) {
    const char *text = js_cell_of(r, column);
    if (!js_csv_number(&r->csv, text, js_column_name(column), &r->decimals, value, r->error)) {
        return false;
    }
    if (js_column_content(column) == JS_HOLDS_MOMENTS) {
        *value = converted(r, *value, js_heading_of(&r->columns, column)->title.measure.unit);
    }
    return check_range(r, column, text, *value);
}

static bool look_up_unit(js_records *r, const char *text, js_measure *measure) {
    size_t known = r->unit_texts.count;
    size_t number = 0;
    if (!JS_RESERVE(r->unit_measures, r->unit_capacity, known + 1) ||
        !js_intern(&r->unit_texts, text, strlen(text), &number)) {
        return js_out_of_memory(r->error);
    }
    if (number == known && !js_measure_parse(text, &r->unit_measures[number])) {
        r->unit_measures[number] = (js_measure){0};
    }
    *measure = r->unit_measures[number];
    return measure->timed ||
           JS_FAIL_IN_ROW(r, "the unit '%.64s' is none of seconds, minutes, hours and days", text);
}

bool js_read_measure(js_records *r, js_column column, js_measure *measure) {
    *measure = js_heading_of(&r->columns, column)->title.measure;
    size_t companion = r->columns.companions[column];
    const char *text = companion == JS_NO_POSITION ? "" : js_csv_field(&r->csv, companion);
    js_measure own;
    if (js_means_nothing(text)) {
        return companion == JS_NO_POSITION || measure->unit > 0 || measure->in_working_days ||
               strcmp(js_cell_of(r, column), "0") == 0 ||
               JS_FAIL_IN_ROW(r, "%s has no unit, since '%.64s' is empty", js_column_name(column),
                              r->columns.header.headings[companion].text);
    }
    if (!look_up_unit(r, text, &own)) {
        return false;
    }
    bool takes_pieces =
        own.pieces > 0 && (column == JS_COLUMN_TIME || column == JS_COLUMN_PIECE_TIME);
    *measure = (js_measure){own.unit,
                            takes_pieces ? own.pieces : measure->pieces,
                            takes_pieces && own.is_rate,
                            own.clock,
                            true,
                            own.in_working_days};
    return true;
}

static bool fail_on_clock(js_records *r, js_column column, const char *text) {
    const js_heading *heading =
        js_has_column(&r->columns, column) ? js_heading_of(&r->columns, column) : NULL;
    (void)JS_FAIL_IN_ROW(r,
                         "%s is '%.64s', which could be h:mm or m:ss; write h:mm:ss, or end the "
                         "title in (hh:mm) or (mm:ss)",
                         js_column_name(column), text);
    if (heading) {
        bool is_per_piece = column == JS_COLUMN_TIME && heading->title.measure.pieces > 0;
        const char *name = js_column_name(is_per_piece ? JS_COLUMN_PIECE_TIME : column);
        js_flag_title own = js_title_in_flag(heading->text);
        js_error_append(r->error, ", or add --columns '%s=%.*s (mm:ss)' or the same with (hh:mm)",
                        name, (int)strcspn(own.text, "(["), own.text);
    }
    return false;
}

/* 4:30 is hours and minutes, unless the shop counts in seconds or times single pieces. */
static bool settle_clock(js_records *r, js_column column, const char *text, js_measure measure,
                         js_written_duration *written) {
    if (measure.clock == JS_MINUTES_AND_SECONDS && written->has_two_parts) {
        written->seconds /= 60;
    } else if (measure.clock == JS_MINUTES_AND_SECONDS && written->unit == 0 &&
               written->seconds >= 3600 && fmod(written->seconds, 60) == 0) {
        return JS_FAIL_IN_ROW(r,
                              "%s is '%.64s' under a title that says mm:ss. A spreadsheet may have "
                              "taken minutes for hours; if not, end the title in (hh:mm:ss)",
                              js_column_name(column), text);
    }
    if (!written->has_two_parts || measure.clock != JS_ANY_CLOCK || measure.unit > 60) {
        return true;
    }
    if (measure.unit > 0 || measure.pieces > 0 || r->rows->timeline.unit == 1) {
        return fail_on_clock(r, column, text);
    }
    js_text_add(&r->rows->findings->notes,
                r->has_noted_clock ? ""
                                   : "a duration such as 4:30 is read as hours and minutes, unless "
                                     "its title ends in (mm:ss)\n");
    r->has_noted_clock = true;
    return true;
}

static bool read_written(js_records *r, js_column column, const char *text, js_measure measure,
                         js_written_duration written, double *value) {
    double unit = r->rows->timeline.unit;
    if (!settle_clock(r, column, text, measure, &written)) {
        return false;
    }
    if (unit == 0) {
        return JS_FAIL_IN_ROW(r, "%s is '%.64s', %s; add --time-unit", js_column_name(column), text,
                              written.has_two_parts ? "in hours and minutes"
                                                    : "but the other times have no unit");
    }
    *value = written.seconds / unit;
    return true;
}

static bool read_bare(js_records *r, js_column column, const char *text, js_measure measure,
                      double *value) {
    const char *name = js_column_name(column);
    if (!js_csv_number(&r->csv, text, name, &r->decimals, value, r->error)) {
        return false;
    }
    if (*value != 0 && measure.clock != JS_ANY_CLOCK) {
        return JS_FAIL_IN_ROW(r, "%s is '%.64s', but its title asks for a time such as 1:30", name,
                              text);
    }
    if (*value != 0 &&
        (measure.unit == 0 ? r->rows->unit_from_cells : r->rows->timeline.unit == 0)) {
        return JS_FAIL_IN_ROW(r, "%s is '%.64s', and only some times have a unit; add --time-unit",
                              name, text);
    }
    if (measure.is_rate && *value == 0) {
        return JS_FAIL_IN_ROW(r, "at a rate of 0, the operation would never end");
    }
    *value = converted(r, measure.is_rate ? 1 / *value : *value, measure.unit);
    return true;
}

static bool says_working_days(const char *unit) {
    js_measure measure;
    unit += strspn(unit, " \u00A0");
    return *unit != '\0' && strchr("wbajWBAJ", *unit) && js_measure_parse(unit, &measure) &&
           measure.in_working_days;
}

/* The length of the cell's number, if that counts working days; otherwise 0. Where its title or its
 * unit says so, "3 days" does too, but "4 h" does not. */
static size_t working_days_in(const char *text, bool by_its_measure) {
    size_t length = strspn(text, "0123456789.,+-");
    js_written_duration written;
    if (text[length] != '\0' && says_working_days(text + length)) {
        return length;
    }
    if (by_its_measure && js_written_duration_parse(text, &written)) {
        return written.unit == JS_DAY ? length : 0;
    }
    return by_its_measure ? strlen(text) : 0;
}

static size_t working_days_of(const js_records *r, js_column column) {
    const char *unit = js_csv_field(&r->csv, r->columns.companions[column]);
    return working_days_in(js_cell_of(r, column),
                           js_means_nothing(unit)
                               ? js_heading_of(&r->columns, column)->title.measure.in_working_days
                               : says_working_days(unit));
}

bool js_is_in_working_days(const js_records *r, js_column column) {
    return working_days_of(r, column) > 0;
}

bool js_read_delay(js_records *r, js_column column, double *time, double *days) {
    const char *text = js_cell_of(r, column);
    const char *name = js_column_name(column);
    size_t length = working_days_of(r, column);
    js_measure measure;
    if (length == 0) {
        return js_read_measure(r, column, &measure) &&
               js_read_duration(r, column, text, measure, time);
    }
    js_path number = js_path_format("%.*s", (int)length, text);
    return js_csv_number(&r->csv, number.text, name, &r->decimals, days, r->error) &&
           check_range(r, column, text, *days) &&
           (*days <= (double)JS_MOST_WORKING_DAYS ||
            JS_FAIL_IN_ROW(r, "%s is %.64s, but can be %d working days at most", name, text,
                           JS_MOST_WORKING_DAYS));
}

bool js_read_duration(js_records *r, js_column column, const char *text, js_measure measure,
                      double *value) {
    if (working_days_in(text, measure.in_working_days) > 0 && strpbrk(text, "123456789")) {
        return JS_FAIL_IN_ROW(r,
                              "%s is '%.64s' in working days, which have no fixed length on a "
                              "machine; give it in hours. Only a wait, or an outside step without "
                              "a machine, can count working days",
                              js_column_name(column), text);
    }
    js_written_duration written;
    bool is_written = text[strspn(text, "0123456789.,")] != '\0' && !measure.is_rate &&
                      js_written_duration_parse(text, &written);
    if (!(is_written ? read_written(r, column, text, measure, written, value)
                     : read_bare(r, column, text, measure, value))) {
        return false;
    }
    *value /= measure.pieces > 0 ? measure.pieces : 1;
    return check_range(r, column, text, *value);
}

/* A date in one cell and its time of day in another. A spreadsheet may add 00:00 to the date. */
static bool join_with_date(js_records *r, js_column column, js_fact *fact) {
    size_t companion = r->columns.companions[column];
    const char *day = companion == JS_NO_POSITION ? "" : js_csv_field(&r->csv, companion);
    if (js_means_nothing(day)) {
        return true;
    }
    const char *midnight = strstr(day, " 00:00");
    js_path joined =
        js_path_format("%.*s %s", (int)(midnight ? (size_t)(midnight - day) : strlen(day)), day,
                       js_means_nothing(fact->text) ? "" : fact->text);
    joined.text[strlen(joined.text) - js_means_nothing(fact->text)] = '\0';
    fact->text = js_pool_string(&r->rows->pool, joined.text, r->error);
    return fact->text != NULL;
}

static bool read_moment(js_records *r, js_column column, js_fact *fact) {
    const char *order = r->rows->reading->values[JS_READ_DATE_ORDER];
    js_date date;
    if (!join_with_date(r, column, fact)) {
        return false;
    }
    size_t digits = strspn(fact->text, "0123456789");
    bool may_be_date =
        (fact->text[digits] != '\0' && !js_number_parse(fact->text, &fact->value)) ||
        strcmp(order, js_date_order_name(JS_YEAR_FIRST)) == 0 ||
        (digits >= 12 && strcmp(order, "none") != 0 && js_is_compact_stamp(fact->text));
    fact->is_date = may_be_date && js_date_parse(fact->text, &date);
    if (fact->is_date && is_earliest_start(column) &&
        js_written_year(fact->text) >= JS_FIRST_ENDLESS_YEAR) {
        return JS_FAIL_IN_ROW(r,
                              "%s is '%.64s', which could mean no wait or an endless one; leave it "
                              "empty, or give the date that you expect",
                              js_column_name(column), fact->text);
    }
    if (fact->is_date || js_read_number(r, column, &fact->value)) {
        return true;
    }
    if (r->error->kind == JS_ERROR_NOT_A_NUMBER) {
        js_error_append(r->error, ", nor a date such as 2026-03-02 08:15");
    }
    return false;
}

static bool read_yes_or_no(js_records *r, js_column column, double *value) {
    *value = js_yes_or_no(js_cell_of(r, column));
    return *value >= 0 || JS_FAIL_IN_ROW(r, "%s is '%.64s', but must be yes, no or empty",
                                         js_column_name(column), js_cell_of(r, column));
}

/* The usual weights of the field are 4, 2 and 1. */
static bool read_weight(js_records *r, double *value) {
    static const char *const classes[] = {"urgent rush critical highest veryhigh veryurgent ",
                                          "a high hoch ",
                                          "b medium normal standard mittel ",
                                          "c low noturgent niedrig ",
                                          "d lowest verylow ",
                                          "e "};
    const char *cell = js_cell_of(r, JS_COLUMN_WEIGHT);
    if (!isalpha((unsigned char)cell[0])) {
        return js_read_number(r, JS_COLUMN_WEIGHT, value);
    }
    js_title words = js_title_of(cell, strlen(cell));
    for (size_t i = 0; i < JS_COUNT(classes); i++) {
        if (js_word_is_listed(words.whole, classes[i])) {
            *value = ldexp(8, -(int)i);
            js_text_add(&r->rows->findings->notes,
                        r->has_noted_classes ? ""
                                             : "priorities A, B and C, or high, normal and low, "
                                               "are the weights 4, 2 and 1\n");
            r->has_noted_classes = true;
            return true;
        }
    }
    return js_read_number(r, JS_COLUMN_WEIGHT, value);
}

bool js_read_fact(js_records *r, js_column column, js_fact *fact) {
    *fact = (js_fact){.text = js_cell_of(r, column), .line = (uint32_t)r->csv.line};
    if (js_column_content(column) == JS_HOLDS_MOMENTS) {
        return read_moment(r, column, fact);
    }
    if (js_column_content(column) == JS_HOLDS_NUMBERS) {
        return column == JS_COLUMN_WEIGHT ? read_weight(r, &fact->value)
                                          : js_read_number(r, column, &fact->value);
    }
    if (column == JS_COLUMN_URGENT) {
        return read_yes_or_no(r, column, &fact->value);
    }
    size_t number = 0;
    js_interner *names = column == JS_COLUMN_FAMILY ? &r->rows->family_names : &r->rows->texts;
    if (!js_intern(names, fact->text, strlen(fact->text), &number)) {
        return js_out_of_memory(r->error);
    }
    fact->value = (double)number + 1;
    return true;
}

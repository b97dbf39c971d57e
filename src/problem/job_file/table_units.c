/* Settles the unit of each column of durations, before any record is read. */
#include "problem/job_file/records.h"

#include <string.h>

static bool is_usual_unit(double unit) {
    return unit >= 1 && unit <= JS_DAY;
}

/* The heading that stands for the table's durations, or NULL. */
static const js_heading *main_durations(const js_columns *columns) {
    for (size_t i = 0; !js_has_column(columns, JS_COLUMN_TIME) && i < columns->header.width; i++) {
        if (columns->meanings[i] == JS_COLUMN_MACHINE &&
            !js_has_column(columns, JS_COLUMN_MACHINE) &&
            !columns->header.headings[i].names_machines) {
            return &columns->header.headings[i];
        }
    }
    return js_has_column(columns, JS_COLUMN_TIME) ? js_heading_of(columns, JS_COLUMN_TIME) : NULL;
}

/* Where the cells differ, any unit will do, unless something else is a bare number. */
static void take_unit_from_cells(js_records *r, const js_heading *durations) {
    const js_columns *columns = &r->columns;
    js_instance_rows *rows = r->rows;
    size_t companion = columns->companions[JS_COLUMN_TIME];
    double unit = NAN;
    if (durations && durations->title.measure.clock == JS_ANY_CLOCK) {
        unit = (companion != JS_NO_POSITION ? &columns->header.headings[companion] : durations)
                   ->cells.unit;
    } else if (!durations && columns->layout != JS_EVENT_LOG) {
        return;
    } else if (!durations) {
        const js_cell_counts *cells =
            &js_heading_of(columns, js_has_column(columns, JS_COLUMN_START) ? JS_COLUMN_START
                                                                            : JS_COLUMN_TIMESTAMP)
                 ->cells;
        unit = cells->dates + cells->clocks > 0 ? NAN : 0;
    }
    js_json shop = rows->outline->object;
    bool shop_has_times = js_json_has(shop, "setups") || js_json_has(shop, "transport") ||
                          js_json_has(shop, "maintenance") || js_json_has(shop, "breakdowns");
    if (unit != 0 && (is_usual_unit(unit) || !shop_has_times)) {
        rows->unit_from_cells = true;
        rows->unit_is_assumed = !is_usual_unit(unit);
        rows->timeline.unit = is_usual_unit(unit) ? unit : 60;
        js_text_printf(&rows->findings->notes,
                       "times are in %s; --time-unit chooses another unit\n",
                       js_time_unit_name(rows->timeline.unit));
    }
}

/* A word in brackets matters once there is a unit that it could differ from. ERPNext puts the name
 * of a child table there, after all of that table's titles. */
static bool check_unknown_unit(js_records *r, const js_heading *heading, js_column column) {
    const js_columns *columns = &r->columns;
    const char *word = heading->title.aside;
    bool matters = r->rows->timeline.unit > 0 || heading->title.measure.unit > 0;
    for (size_t i = 0; word[0] != '\0' && i < columns->header.width; i++) {
        const js_heading *other = &columns->header.headings[i];
        js_column meaning = columns->meanings[i];
        bool is_duration =
            meaning < JS_COLUMN_UNREAD && js_column_content(meaning) == JS_HOLDS_DURATIONS;
        bool is_same = strcmp(other->title.aside, word) == 0;
        matters |= is_duration && !is_same && (other->title.aside[0] || other->title.measure.timed);
        word = is_same && other->cells.without_digits > 0 ? "" : word;
    }
    bool is_per_piece = column == JS_COLUMN_TIME && heading->title.measure.pieces > 0;
    js_flag_title own = js_title_in_flag(heading->text);
    return word[0] == '\0' || !matters || heading->cells.numbers == heading->cells.zeros ||
           columns->companions[column] != JS_NO_POSITION ||
           JS_FAIL_IN_ROW(
               r,
               "the unit '%s' in '%.64s' is not known. Say whether it is seconds, "
               "minutes, hours or days, as in --columns '%s=%s (UNIT)'; convert any other",
               word, heading->text, js_column_name(is_per_piece ? JS_COLUMN_PIECE_TIME : column),
               own.text);
}

/* Planners mean a day's shifts by a day of work. */
static void warn_of_days(js_records *r, const js_heading *heading, js_column column) {
    if (heading->title.measure.unit >= JS_DAY && column <= JS_COLUMN_SETUP &&
        js_json_has(r->rows->outline->object, "shifts")) {
        js_list_name(&r->rows->findings->warnings, 0, "a day in ", heading->text);
        js_text_add(
            &r->rows->findings->warnings,
            " is 24 hours of work, and not one day's shifts; if that is wrong, give hours\n");
    }
}

/* Odoo's lists show an "Expected Duration" of an hour as 60:00. */
static bool settle_expected_duration(js_records *r, js_heading *heading) {
    if (!strstr(heading->title.joined, "expectedduration") || heading->cells.clocks == 0 ||
        heading->cells.durations > 0) {
        return true;
    }
    const js_header *header = &r->columns.header;
    bool has_centres = false;
    bool has_orders = false;
    for (size_t i = 0; i < header->width; i++) {
        const char *title = header->headings[i].title.joined;
        has_centres |= strstr(title, "workcenter") != NULL;
        has_orders |= strstr(title, "manufacturingorder") || strstr(title, "workorders/");
    }
    if (has_centres && has_orders) {
        heading->title.measure.clock = JS_MINUTES_AND_SECONDS;
        heading->title.measure.timed = true;
        js_text_add(&r->rows->findings->notes, "60:00 is read as 60 minutes, as Odoo writes it\n");
        return true;
    }
    return heading->cells.longest_clock < JS_DAY ||
           JS_FAIL_IN_ROW(r,
                          "the times in '%.64s' could be h:mm or m:ss; add --columns "
                          "'processing_time=%s (mm:ss)' or the same with (hh:mm)",
                          heading->text, js_title_in_flag(heading->text).text);
}

/* Now that they are known to be durations, their titles may say more. */
static bool complete_measures(js_records *r) {
    const js_columns *columns = &r->columns;
    for (size_t i = 0; i < columns->header.width; i++) {
        js_column column = columns->meanings[i];
        js_heading *heading = &columns->header.headings[i];
        js_measure *own = &heading->title.measure;
        bool is_duration =
            heading->machine_column ||
            (column < JS_COLUMN_UNREAD && js_column_content(column) == JS_HOLDS_DURATIONS);
        if (is_duration && own->unit == 0 && own->clock == JS_ANY_CLOCK && !own->in_working_days) {
            own->unit = js_unit_within(&heading->title);
            own->timed |= own->unit > 0;
        }
        if (column == JS_COLUMN_TIME && !own->timed && !settle_expected_duration(r, heading)) {
            return false;
        }
    }
    return true;
}

/* The unit in the title of the processing times also holds for the other durations. */
static bool settle_column(js_records *r, js_column column, const js_heading *durations,
                          js_measure main) {
    js_heading *heading = js_heading_of(&r->columns, column);
    js_measure *own = &heading->title.measure;
    double unit = r->rows->timeline.unit;
    if (js_column_content(column) == JS_HOLDS_DURATIONS) {
        warn_of_days(r, heading, column);
        if (!check_unknown_unit(r, heading, column)) {
            return false;
        }
        if (!own->timed && main.pieces == 0) {
            own->unit = main.unit;
            own->clock = main.clock == JS_MINUTES_AND_SECONDS ? main.clock : JS_ANY_CLOCK;
        }
    }
    own->unit = unit == 0 && !is_usual_unit(own->unit) ? 0 : own->unit;
    if (own->unit > 0 && unit == 0) {
        return JS_FAIL_IN_ROW(r, "'%.64s' names a unit, but '%.64s' does not; add --time-unit",
                              heading->text, durations ? durations->text : "processing_time");
    }
    if (is_usual_unit(own->unit) && own->unit != unit) {
        js_text_printf(&r->rows->findings->notes, "%s is converted from %s to %s\n",
                       js_column_name(column), js_time_unit_name(own->unit),
                       js_time_unit_name(unit));
    }
    return true;
}

bool js_settle_unit(js_records *r) {
    if (!complete_measures(r)) {
        return false;
    }
    const js_columns *columns = &r->columns;
    const js_heading *durations = main_durations(columns);
    js_measure main = durations ? durations->title.measure : (js_measure){0};
    double *unit = &r->rows->timeline.unit;
    *unit = *unit == 0 && is_usual_unit(main.unit) ? main.unit : *unit;
    if (*unit == 0 && main.unit == 0) {
        take_unit_from_cells(r, durations);
    }
    for (size_t i = 0; i < columns->header.width; i++) {
        js_column column = columns->meanings[i];
        if (column < JS_COLUMN_UNREAD && columns->positions[column] == i &&
            !settle_column(r, column, durations, main)) {
            return false;
        }
    }
    return true;
}

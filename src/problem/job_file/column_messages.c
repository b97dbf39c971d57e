/* What is wrong with a table's columns, and how each is read. */
#include "base/file.h"
#include "base/words.h"
#include "problem/job_file/columns.h"
#include "problem/job_file/progress_columns.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static bool is_unread(const js_columns *columns, size_t position) {
    js_column meaning = columns->meanings[position];
    return (meaning == JS_COLUMN_COUNT || meaning == JS_COLUMN_UNREAD) &&
           columns->header.headings[position].text[0] != '\0';
}

/* Its cells fit, and it is not one of several numbered ones. */
static bool could_be(const js_columns *columns, size_t position, js_column column) {
    const js_heading *heading = &columns->header.headings[position];
    const js_cell_counts *cells = &heading->cells;
    size_t times = cells->numbers + cells->clocks + cells->durations + cells->lists;
    return is_unread(columns, position) && !js_title_says_other(heading) && cells->dates == 0 &&
           !strpbrk(heading->title.joined, "0123456789") &&
           (column == JS_COLUMN_TIME ? 2 * times >= cells->filled : !heading->title.measure.timed);
}

static void say_missing(const js_columns *columns, js_column column, js_error *error) {
    const char *missing = js_column_name(column);
    js_suggestion suggestion = {.typed = missing};
    js_error_set(error, JS_ERROR_INPUT, "the header has no column '%s'; ", missing);
    if (column != JS_COLUMN_JOB && js_has_pairs(columns)) {
        js_error_append(error, "a job has pairs of a machine and its time. " JS_ANY_OR_ALL);
        return;
    }
    size_t of_numbers = 0;
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        of_numbers +=
            is_unread(columns, i) && heading->cells.without_digits < heading->cells.filled;
        if (could_be(columns, i, column)) {
            js_suggestion_offer(&suggestion, heading->text);
        }
    }
    const char *near = suggestion.nearest;
    if (near && (js_suggestion_close_hint(&suggestion).text[0] != '\0' ||
                 strcasestr(missing, near) || strcasestr(near, missing))) {
        js_error_append(error, "if that is '%.64s', rename it or add --columns '%s=%s'", near,
                        missing, js_title_in_flag(near).text);
    } else {
        js_error_append(error, "--columns %s=TITLE says which it is", missing);
    }
    if (column == JS_COLUMN_TIME) {
        js_error_append(error, ". A time for each piece is a time_per_piece");
    }
    if (column == JS_COLUMN_MACHINE && !js_has_column(columns, JS_COLUMN_TIME) && of_numbers > 1) {
        bool has_steps = js_has_column(columns, JS_COLUMN_OPERATION) ||
                         js_has_column(columns, JS_COLUMN_SEQUENCE);
        js_error_append(
            error, has_steps ? ". If each machine has a column, add --columns 'machine=*'"
                             : ". Or does a job have a column for each machine? " JS_ANY_OR_ALL);
    }
}

static void say_rivals(const js_columns *columns, js_column column, js_error *error) {
    const js_heading *first = js_heading_of(columns, column);
    const js_heading *second = &columns->header.headings[columns->rivals[column]];
    bool is_per_piece = column == JS_COLUMN_TIME && first->title.measure.pieces > 0;
    const char *name = js_column_name(is_per_piece ? JS_COLUMN_PIECE_TIME : column);
    if (strcmp(first->title.whole, second->title.whole) == 0) {
        js_error_set(error, JS_ERROR_INPUT, "the header has the column '%s' twice", name);
    } else {
        js_error_set(error, JS_ERROR_INPUT,
                     "both '%.64s' and '%.64s' could be the column '%s'; choose with --columns "
                     "'%s=%s' or --columns '%s=%s'",
                     first->text, second->text, name, name, js_title_in_flag(first->text).text,
                     name, js_title_in_flag(second->text).text);
    }
}

/* Such as "Machine 2" beside "Machine". */
static bool has_numbered_machine(const js_columns *columns) {
    const char *own = js_heading_of(columns, JS_COLUMN_MACHINE)->title.joined;
    bool found = false;
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *other = &columns->header.headings[i];
        found |= columns->meanings[i] == JS_COLUMN_COUNT && other->cells.filled > 0 &&
                 strncmp(other->title.joined, own, strlen(own)) == 0 &&
                 isdigit((unsigned char)other->title.joined[strlen(own)]);
    }
    return found;
}

bool js_columns_check(const js_columns *columns, js_column key, const char *path,
                      js_findings *findings, js_error *error) {
    bool has_rows_of_machines = columns->layout == JS_OPERATIONS;
    size_t faults = 0;
    for (size_t pass = 0; pass < 2; pass++) {
        for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
            bool is_needed =
                column == key ||
                (has_rows_of_machines && (column == JS_COLUMN_MACHINE || column == JS_COLUMN_TIME));
            if (pass == 0 && columns->rivals[column] != JS_NO_POSITION) {
                say_rivals(columns, column, error);
            } else if (pass == 1 && is_needed && !js_has_column(columns, column)) {
                say_missing(columns, column, error);
            } else {
                continue;
            }
            faults++;
            js_error_prefix(error, "%s:%zu", path, columns->header.line);
            if (!js_list_fault(findings, error)) {
                return false;
            }
        }
    }
    if (faults == 0 && has_rows_of_machines && js_has_pairs(columns) &&
        !js_is_chosen(columns, JS_COLUMN_MACHINE) && has_numbered_machine(columns)) {
        return JS_FAIL_INPUT(error,
                             "%s:%zu: a job has pairs of a machine and its time. " JS_ANY_OR_ALL,
                             path, columns->header.line);
    }
    return faults == 0 || JS_FAIL(error, JS_ERROR_LISTED, "%s: the header has faults", path);
}

typedef struct {
    char text[160];
} phrase;

static const char *unit_name(const js_columns *columns, size_t position, double unit) {
    const js_heading *heading = &columns->header.headings[position];
    js_column column = columns->meanings[position];
    js_measure measure = heading->title.measure;
    js_content content = js_column_content(column);
    const char *name = measure.unit > 0 ? js_time_unit_name(measure.unit) : "";
    name = measure.unit == 0 && unit > 0 ? js_time_unit_name(unit) : name;
    name = measure.in_working_days ? "working days" : name;
    if (measure.unit == JS_WEEK || (measure.unit > 0 && measure.unit < 1)) {
        name = measure.unit < 1 ? "milliseconds" : "weeks";
    }
    if (content == JS_HOLDS_MOMENTS && heading->cells.dates + heading->cells.clocks > 0) {
        name = heading->cells.dates > 0 ? "dates" : "times of day";
    } else if (content == JS_HOLDS_DURATIONS && columns->companions[column] != JS_NO_POSITION) {
        name = "each row's unit";
    } else if (heading->cells.clocks + heading->cells.durations > 0) {
        name = heading->cells.durations > 0 ? "as each cell says" : "h:mm";
        name = measure.clock == JS_MINUTES_AND_SECONDS ? "m:ss" : name;
    }
    return name;
}

static phrase unit_of(const js_columns *columns, size_t position, double unit) {
    js_column column = columns->meanings[position];
    js_measure measure = columns->header.headings[position].title.measure;
    const char *name = unit_name(columns, position, unit);
    phrase said = {""};
    bool is_machine_column = column == JS_COLUMN_MACHINE &&
                             position != columns->positions[column] &&
                             !columns->header.headings[position].names_machines;
    if (measure.is_rate) {
        snprintf(said.text, sizeof said.text, "pieces in one of the %s", name);
    } else if (measure.pieces > 0) {
        snprintf(said.text, sizeof said.text, "%s%sfor %g piece%s", name, name[0] ? ", " : "",
                 measure.pieces, measure.pieces == 1 ? "" : "s");
    } else if (js_column_content(column) >= JS_HOLDS_DURATIONS || is_machine_column) {
        snprintf(said.text, sizeof said.text, "%s", name);
    }
    return said;
}

static void add_rows(const js_columns *columns, const char *path, double unit, js_table *table) {
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        js_column column = columns->meanings[i];
        bool is_read = column != JS_COLUMN_COUNT && column != JS_COLUMN_UNREAD;
        if (!is_read && heading->text[0] == '\0') {
            continue;
        }
        const char *meaning = is_read ? js_column_name(column) : "not read";
        if (column == JS_COLUMN_TIME && heading->title.measure.pieces > 0) {
            meaning = js_column_name(JS_COLUMN_PIECE_TIME);
        } else if (column == JS_COLUMN_MACHINE && i != columns->positions[column] &&
                   !heading->names_machines) {
            meaning =
                heading->machine_column ? js_column_name(JS_COLUMN_TIME) : "time on this machine";
        }
        js_table_add_text(table, "table", basename(path));
        js_table_add_text(table, "title", heading->text);
        js_table_add_text(table, "read_as", meaning);
        js_table_add_text(table, "unit", is_read ? unit_of(columns, i, unit).text : "");
        js_table_end_row(table);
    }
}

static void note_unread(const js_columns *columns, js_findings *findings) {
    size_t unread = 0;
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        if (!is_unread(columns, i)) {
            continue;
        }
        js_list_name(&findings->notes, unread++, "columns not read: ", heading->text);
        if (columns->meanings[i] != JS_COLUMN_UNREAD) {
            js_warn_of_unread(columns, i, &findings->warnings);
        }
    }
    js_text_add(&findings->notes, unread > 0 ? "; --columns NAME=TITLE reads one\n" : "");
}

static void note_read(const js_columns *columns, js_text *notes) {
    size_t count = 0;
    for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
        if (js_is_feature_column(column) && js_has_column(columns, column)) {
            js_text_printf(notes, "%s%s", count++ == 0 ? "also reading " : ", ",
                           js_column_name(column));
        }
    }
    js_text_add(notes, count > 0 ? "\n" : "");
    count = 0;
    for (size_t i = 0; !js_has_column(columns, JS_COLUMN_MACHINE) && i < columns->header.width;
         i++) {
        const js_heading *heading = &columns->header.headings[i];
        if (columns->meanings[i] == JS_COLUMN_MACHINE && !heading->machine_column) {
            js_list_name(notes, count++, "these columns are machines: ", heading->text);
        }
    }
    js_text_add(notes, count > 0 ? "; --columns unread=TITLE leaves one out\n" : "");
}

static void warn_of_ranks(const js_columns *columns, js_text *warnings) {
    const js_heading *weight = js_heading_of(columns, JS_COLUMN_WEIGHT);
    if (weight->cells.numbers > 0 && js_title_has_any(&weight->title, "priority prio rank ") &&
        !js_title_has_any(&weight->title, "weight ")) {
        js_list_name(warnings, 0, "a greater number in ", weight->text);
        js_text_add(warnings, " counts as more important. If 1 is the highest, write A, B and C\n");
    }
}

void js_columns_describe(const js_columns *columns, const char *path, double unit,
                         js_findings *findings) {
    add_rows(columns, path, unit, &findings->columns);
    note_read(columns, &findings->notes);
    note_unread(columns, findings);
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        findings->may_have_bookings |=
            heading->chosen == JS_COLUMN_END ||
            (columns->meanings[i] == JS_COLUMN_COUNT &&
             (js_match_title(&heading->title, JS_COLUMN_END) ||
              js_progress_title_of(heading, false).column == JS_COLUMN_END));
    }
    if (js_is_chosen(columns, JS_COLUMN_WEIGHT)) {
        warn_of_ranks(columns, &findings->warnings);
    }
}

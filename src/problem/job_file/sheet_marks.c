/* What a workbook's cell means beside its value. That depends on its column: the format "WO-"0000
 * is part of a name, 0 "min" gives a duration its unit, and 0 "pcs" changes no quantity. */
#include "base/number.h"
#include "format/xlsx.h"
#include "problem/job_file/records.h"

#include <stdio.h>
#include <string.h>

typedef enum { HIDDEN_ROW, MERGED, STALE, BLANK_RESULT, UNKNOWN_UNIT, DAYS } remark;

/* Begins the line, unless the table has had such a remark. */
static bool begin_remark(js_records *r, remark kind, js_text *text) {
    bool is_new = !(r->marks.said >> kind & 1);
    r->marks.said |= 1U << kind;
    if (is_new) {
        js_text_printf(text, "row %zu of the sheet '", r->csv.line);
        js_text_add_printable(text, r->sheet->name);
        js_text_add(text, "'");
    }
    return is_new;
}

static void add_title(js_text *text, const char *before, const js_records *r, size_t at,
                      const char *after) {
    js_list_name(text, 0, before, r->columns.header.headings[at].text);
    js_text_add(text, after);
}

static bool is_read(const js_records *r, size_t at) {
    return at < r->columns.header.width && r->columns.meanings[at] < JS_COLUMN_UNREAD;
}

/* Under a machine's own title are its times. */
static js_content content_at(const js_records *r, size_t at) {
    js_column column = r->columns.meanings[at];
    if (column == JS_COLUMN_MACHINE && r->columns.positions[column] != at) {
        return JS_HOLDS_DURATIONS;
    }
    return column == JS_COLUMN_URGENT ? JS_HOLDS_NUMBERS : js_column_content(column);
}

static bool replace_field(js_records *r, size_t at, const char *text) {
    char *copy = js_pool_string(&r->rows->pool, text, r->error);
    r->csv.fields[at] = copy ? copy : r->csv.fields[at];
    return copy != NULL;
}

/* A 0 could be true only among other results, and only where 0 makes sense. */
static bool check_result(js_records *r, const js_cell_mark *mark, size_t at) {
    js_findings *findings = r->rows->findings;
    js_column column = r->columns.meanings[at];
    bool needs_value = r->columns.positions[column] == at &&
                       (column == JS_COLUMN_TIME || column == JS_COLUMN_PIECE_TIME ||
                        column == JS_COLUMN_QUANTITY || content_at(r, at) == JS_HOLDS_NAMES);
    bool is_zero = js_csv_field(&r->csv, at)[0] != '\0';
    if (mark->is_blank_result && (!r->sheet->book.has_results || (needs_value && is_zero))) {
        return JS_FAIL_IN_ROW(
            r,
            "'%.64s' is a formula that was never calculated; open the workbook in "
            "a spreadsheet program, recalculate all of it, and save it again",
            r->columns.header.headings[at].text);
    }
    if (mark->is_blank_result && is_zero && begin_remark(r, BLANK_RESULT, &findings->warnings)) {
        add_title(&findings->warnings, ": ", r, at,
                  " is read as 0, but its formula may never have been calculated; recalculate the "
                  "workbook, and save it again\n");
    } else if (begin_remark(r, STALE, &findings->notes)) {
        js_text_add(&findings->notes,
                    " has a formula; stored results are read, though the workbook "
                    "asks to be calculated again\n");
    }
    return true;
}

static bool show_name(js_records *r, size_t at, const js_number_style *style, js_text *shown) {
    js_add_styled(shown, style, r->csv.fields[at]);
    while (shown->length > 0 && shown->data[shown->length - 1] == ' ') {
        shown->data[--shown->length] = '\0';
    }
    const char *name = js_text_string(shown);
    name += strspn(name, " ");
    return js_text_check(shown, r->error) && (name[0] == '\0' || replace_field(r, at, name));
}

/* If nothing else names a unit, times stay the bare numbers that they are, as long as their formats
 * agree. */
static bool convert(js_records *r, size_t at, double value, js_measure own, const char *words) {
    const js_heading *heading = &r->columns.header.headings[at];
    js_column column = r->columns.meanings[at];
    js_measure given = heading->title.measure;
    if (content_at(r, at) == JS_HOLDS_DURATIONS && r->columns.positions[column] == at &&
        r->columns.companions[column] < r->csv.count &&
        r->csv.fields[r->columns.companions[column]][0] != '\0' &&
        !js_read_measure(r, column, &given)) {
        return false;
    }
    if ((own.pieces > 0 && own.pieces != given.pieces) || own.is_rate != given.is_rate ||
        (own.is_rate && own.unit != given.unit)) {
        return JS_FAIL_IN_ROW(r,
                              "the cell's format shows the unit '%.64s', which the title '%.64s' "
                              "does not say; end the title in that unit",
                              words, heading->text);
    }
    double unit = given.unit > 0 ? given.unit : r->rows->timeline.unit;
    if (unit == 0) {
        r->marks.unit = r->marks.unit > 0 ? r->marks.unit : own.unit;
        return own.unit == r->marks.unit ||
               JS_FAIL_IN_ROW(r, "the cells' formats show several units; add --time-unit");
    }
    bool needs_own_unit = given.unit == 0 && r->rows->unit_from_cells;
    if (own.is_rate || (own.unit == unit && !needs_own_unit)) {
        return true;
    }
    double seconds = js_rounded_product(value, own.unit);
    if (content_at(r, at) == JS_HOLDS_MOMENTS || !needs_own_unit) {
        return replace_field(r, at, js_number_format(seconds / unit).digits);
    }
    char written[64];
    (void)snprintf(written, sizeof written, "PT%.9fS", seconds);
    return replace_field(r, at, written);
}

static bool take_unit(js_records *r, size_t at, const js_number_style *style, js_text *around) {
    double value = 0;
    js_measure own;
    js_text *warnings = &r->rows->findings->warnings;
    if (!js_number_parse(r->csv.fields[at], &value) || value == 0) {
        return true;
    }
    js_add_style_words(around, style);
    const char *words = js_text_string(around);
    words += strspn(words, " ");
    if (js_measure_parse(words, &own) && own.unit > 0) {
        own.unit *= style->scale;
        return convert(r, at, value, own, words);
    }
    if (words[strspn(words, " +-()")] != '\0' && begin_remark(r, UNKNOWN_UNIT, warnings)) {
        add_title(warnings, ": ", r, at, "");
        js_list_name(warnings, 0, " is read without the ", words);
        js_text_add(warnings, " that its format shows, which is no known unit\n");
    }
    return js_text_check(around, r->error);
}

/* That is how pandas writes a duration. */
static void warn_of_days(js_records *r, size_t at) {
    js_text *warnings = &r->rows->findings->warnings;
    if (content_at(r, at) == JS_HOLDS_DURATIONS && r->rows->timeline.unit != JS_DAY &&
        r->columns.header.headings[at].title.measure.unit != JS_DAY &&
        begin_remark(r, DAYS, warnings)) {
        add_title(warnings, ": ", r, at,
                  " shows 0, but holds a fraction; if that is of a day, end the title in (days)\n");
    }
}

static bool apply_style(js_records *r, size_t at, const js_number_style *style) {
    if (!style->pattern) {
        warn_of_days(r, at);
        return true;
    }
    js_text text = {0};
    js_content content = content_at(r, at);
    bool ok = content == JS_HOLDS_NAMES
                  ? r->csv.fields[at][0] == '-' || show_name(r, at, style, &text)
                  : content == JS_HOLDS_NUMBERS || take_unit(r, at, style, &text);
    js_text_destroy(&text);
    return ok;
}

/* It could be meant for each of the columns, or be their sum. */
static void warn_of_merged(js_records *r, size_t at, size_t end) {
    js_text *warnings = &r->rows->findings->warnings;
    for (size_t next = at + 1; next < end && next < r->columns.header.width; next++) {
        if (is_read(r, next) && begin_remark(r, MERGED, warnings)) {
            add_title(warnings, ": a cell is merged across ", r, at, "");
            add_title(warnings, " and ", r, next, ", and counts only for the first\n");
        }
    }
}

static bool apply_mark(js_records *r, const js_cell_mark *mark) {
    js_text *notes = &r->rows->findings->notes;
    if (mark->column == 0) {
        if (begin_remark(r, HIDDEN_ROW, notes)) {
            js_text_add(notes, " is hidden; hidden rows are read like any other\n");
        }
        return true;
    }
    size_t at = mark->column - 1;
    if (!is_read(r, at)) {
        return true;
    }
    if (mark->is_formula && r->sheet->book.asks_for_calculation && !check_result(r, mark, at)) {
        return false;
    }
    if (js_csv_field(&r->csv, at)[0] == '\0') {
        return true;
    }
    if (content_at(r, at) != JS_HOLDS_NAMES) {
        warn_of_merged(r, at, mark->last_column);
    }
    return !mark->style || apply_style(r, at, mark->style);
}

static void note_hidden_columns(js_records *r) {
    js_text *notes = &r->rows->findings->notes;
    size_t count = 0;
    size_t at = 0;
    for (; r->marks.next < r->sheet->mark_count && r->sheet->marks[r->marks.next].row == 0;
         r->marks.next++) {
        const js_cell_mark *mark = &r->sheet->marks[r->marks.next];
        for (; at < mark->last_column; at++) {
            if (at + 1 >= mark->column && is_read(r, at)) {
                js_list_name(notes, count++,
                             "hidden columns that are read: ", r->columns.header.headings[at].text);
            }
        }
    }
    js_text_add(notes, count > 0 ? "\n" : "");
}

static bool shift_day_numbers(js_records *r) {
    bool ok = true;
    r->rows->serial_shift = JS_SERIAL_OF_1904;
    for (size_t at = 0; ok && at < r->csv.count; at++) {
        double days = 0;
        if (is_read(r, at) && content_at(r, at) == JS_HOLDS_MOMENTS &&
            js_number_parse(r->csv.fields[at], &days) && days != 0) {
            ok = replace_field(r, at, js_number_format(days + JS_SERIAL_OF_1904).digits);
        }
    }
    return ok;
}

bool js_apply_sheet_marks(js_records *r) {
    const js_sheet *sheet = r->sheet;
    if (!sheet || !sheet->name) {
        return true;
    }
    note_hidden_columns(r);
    bool ok = true;
    for (; r->marks.next < sheet->mark_count && sheet->marks[r->marks.next].row <= r->csv.line;
         r->marks.next++) {
        const js_cell_mark *mark = &sheet->marks[r->marks.next];
        ok = ok && (mark->row < r->csv.line || apply_mark(r, mark));
    }
    return ok && (!sheet->book.counts_from_1904 ||
                  strcmp(r->rows->reading->values[JS_READ_DATE_ORDER], "serial") != 0 ||
                  shift_day_numbers(r));
}

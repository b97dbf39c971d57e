#include "problem/job_file/records.h"

#include "base/memory.h"
#include "base/number.h"
#include "format/xlsx.h"
#include "problem/job_file/duration.h"
#include "problem/job_file/no_date.h"
#include "problem/job_file/ruled_text.h"

#include <string.h>

/* The Python package writes this, and what it is, for a value that has no text. */
#define UNREADABLE "#UNREADABLE "

enum { TOTALS, REMARKS, UNWANTED };

bool js_records_open(js_records *r, js_instance_rows *rows, const char *path, char *text,
                     js_error *error) {
    const char *choices = rows->reading->values[JS_READ_COLUMNS];
    *r = (js_records){.rows = rows,
                      .error = error,
                      .csv.path = js_pool_string(&rows->pool, path, error),
                      .key = JS_COLUMN_JOB};
    js_remove_rules(text);
    bool ok = r->csv.path &&
              js_header_read(&r->columns.header, &r->csv, text, choices, &rows->pool, error) &&
              js_columns_match(&r->columns, rows->reading, rows->outline, &rows->pool, error) &&
              js_place_conditions(r);
    r->has_recent_dates =
        r->columns.header.has_recent_dates ||
        (rows->timeline.dated &&
         js_written_year(js_timeline_format_start(&rows->timeline).text) >= JS_FIRST_RECENT_YEAR) ||
        (strchr(rows->reading->values[JS_READ_NOW], '-') &&
         js_written_year(rows->reading->values[JS_READ_NOW]) >= JS_FIRST_RECENT_YEAR);
    return ok;
}

void js_records_close(js_records *r) {
    js_csv_reader_destroy(&r->csv);
    js_interner_destroy(&r->unit_texts);
    js_interner_destroy(&r->timed_machines);
    js_interner_destroy(&r->status_texts);
    js_row_filter_destroy(&r->filter);
    free(r->unit_measures);
    free(r->statuses);
}

static bool starts_as_number(const char *text) {
    double ignored = 0;
    return js_number_scan(text + strspn(text, "+-"), &ignored) > 0;
}

/* A row with one bad value is still a row, and has to get its error. */
static bool is_comment(const js_records *r) {
    if (!r->csv.after_hash) {
        return false;
    }
    size_t numbers = 0;
    if (!js_has_column(&r->columns, JS_COLUMN_OPERATION) ||
        !js_has_column(&r->columns, JS_COLUMN_TIME)) {
        for (size_t i = 1; i < js_min_size(r->csv.count, r->columns.header.width); i++) {
            numbers +=
                r->columns.meanings[i] != JS_COLUMN_COUNT && starts_as_number(r->csv.fields[i]);
        }
        return numbers == 0;
    }
    const js_column numeric[] = {JS_COLUMN_RELEASE, JS_COLUMN_DUE, JS_COLUMN_WEIGHT};
    for (size_t i = 0; i < JS_COUNT(numeric); i++) {
        numbers += starts_as_number(js_cell_of(r, numeric[i]));
    }
    size_t of_operation =
        (size_t)(strpbrk(js_cell_of(r, JS_COLUMN_OPERATION), "0123456789") != NULL) +
        starts_as_number(js_cell_of(r, JS_COLUMN_TIME));
    bool narrow = r->columns.header.width < JS_COUNT(numeric) + 4;
    return numbers < JS_COUNT(numeric) && of_operation < (narrow ? 1 : 2);
}

/* A report repeats its header on each page. */
static bool is_header_again(const js_records *r) {
    const js_header *header = &r->columns.header;
    size_t same = 0;
    for (size_t i = header->width; i-- > 0 && same < 3;) {
        if (r->columns.meanings[i] != JS_COLUMN_COUNT) {
            if (strcmp(js_csv_field(&r->csv, i), header->headings[i].text) != 0) {
                return false;
            }
            same++;
        }
    }
    return true;
}

static bool says_total(const char *cell) {
    js_title title = js_title_of(cell, strlen(cell));
    return js_title_has_any(&title,
                            "total totals subtotal sum summe gesamt gesamtergebnis ergebnis "
                            "zwischensumme totale totaal somme average ");
}

static size_t count_filled(const js_records *r) {
    size_t filled = 0;
    for (size_t i = 0; i < r->csv.count; i++) {
        filled += r->csv.fields[i][0] != '\0';
    }
    return filled;
}

/* An order may be named Total, but it has a machine, a step or a product too. */
static bool is_row_of_totals(const js_records *r) {
    const js_columns *columns = &r->columns;
    const char *machine = js_cell_of(r, JS_COLUMN_MACHINE);
    const char *key = js_cell_of(r, r->key);
    const char *step = js_cell_of(
        r, js_has_column(columns, JS_COLUMN_OPERATION) ? JS_COLUMN_OPERATION : JS_COLUMN_SEQUENCE);
    const char *second = js_has_column(columns, JS_COLUMN_MACHINE) ? machine : step;
    second = columns->layout == JS_ORDERS && r->key == JS_COLUMN_JOB
                 ? js_cell_of(r, JS_COLUMN_PRODUCT)
                 : second;
    if (!js_has_column(columns, JS_COLUMN_MACHINE) && columns->layout != JS_ORDERS &&
        (strcasecmp(key, "total") == 0 || strcasecmp(key, "sum") == 0 ||
         strcasecmp(key, "grand total") == 0)) {
        return true; /* even the steps may have been added up */
    }
    if (!js_means_nothing(second)) {
        return key[0] == '\0' && step[0] == '\0' && says_total(second);
    }
    for (size_t i = 0; i < r->csv.count; i++) {
        if (!starts_as_number(r->csv.fields[i]) || strchr(r->csv.fields[i], ' ')) {
            const char *cell = r->csv.fields[i];
            if (cell[0] != '\0' && (cell[strspn(cell, "*")] == '\0' || says_total(cell))) {
                return true;
            }
        }
    }
    double time = 0;
    return key[0] == '\0' && step[0] == '\0' && r->time_sum > 0 &&
           js_csv_is_number(js_cell_of(r, JS_COLUMN_TIME), &time) &&
           fabs(time - r->time_sum) < 0.001 * time;
}

/* Such as "Printed on 2 March" or "Page 2 of 3". A lone name may be a job that heads its rows. */
static bool is_remark(const js_records *r) {
    const char *text = r->csv.fields[r->csv.count - 1];
    return r->csv.count <= 2 && count_filled(r) == 1 &&
           (strchr(text, ':') || text[0] == '(' || strchr(text, ' ') != strrchr(text, ' ')) &&
           js_interner_find(&r->rows->job_names, text, strlen(text)) == JS_NOT_FOUND;
}

/* Names such as #1042 are common, and so is commenting a row out. Only a file in which every row
 * starts with # leaves no doubt. */
static bool check_hash_rows(js_records *r) {
    size_t *first = r->csv.after_hash ? &r->hash_line : &r->plain_line;
    *first = *first > 0 || r->csv.fields[0][0] == '\0' ? *first : r->csv.line;
    return r->hash_line == 0 || r->plain_line == 0 || *first != r->csv.line ||
           JS_FAIL_INPUT(r->error,
                         "%s:%zu: this row starts with #, unlike line %zu; delete the row if it is "
                         "commented out, or put the name in quotes",
                         r->csv.path, r->hash_line, r->plain_line);
}

/* Two stray quotes, such as ditto marks, make one field of all the rows between them. */
static bool check_swallowed_rows(js_records *r) {
    size_t row_width = js_min_size(r->columns.header.width, 7);
    for (size_t i = 0; r->csv.next_line > r->csv.line + 1 && i < r->csv.count; i++) {
        size_t delimiters = 0;
        for (const char *at = strchr(r->csv.fields[i], '\n'); at && *at; at++) {
            delimiters = *at == '\n' ? 0 : delimiters + (*at == r->csv.delimiter);
            if (delimiters + 1 == row_width) {
                return JS_FAIL_IN_ROW(
                    r, "a quote opens here and takes in whole rows below; remove it");
            }
        }
    }
    return true;
}

/* Or else #N/A would be a machine. */
static bool check_formula_results(js_records *r) {
    for (size_t i = 0; i < r->csv.count; i++) {
        const char *cell = r->csv.fields[i];
        if (cell[0] != '#' || r->columns.meanings[i] >= JS_COLUMN_UNREAD) {
            continue;
        }
        const char *title = r->columns.header.headings[i].text;
        if (strcmp(cell, JS_UNCALCULATED) == 0) {
            return JS_FAIL_IN_ROW(r,
                                  "'%.64s' is a formula with no stored value; open the workbook in "
                                  "a spreadsheet program, and save it again",
                                  title);
        }
        if (strncmp(cell, UNREADABLE, strlen(UNREADABLE)) == 0) {
            return JS_FAIL_IN_ROW(r, "'%.64s' is %.64s, which cannot be read", title,
                                  cell + strlen(UNREADABLE));
        }
        if (js_word_is_listed(cell, "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #NV "
                                    "#WERT! #BEZUG! ")) {
            return JS_FAIL_IN_ROW(r, "'%.64s' is %s, which is a formula's error", title, cell);
        }
    }
    return true;
}

static bool check_row(js_records *r) {
    return check_hash_rows(r) &&
           (r->csv.count <= r->columns.header.width ||
            JS_FAIL_IN_ROW(r, "this row has %zu fields, but the header has %zu", r->csv.count,
                           r->columns.header.width)) &&
           check_formula_results(r) && js_apply_sheet_marks(r);
}

static void count_skipped(js_records *r, size_t kind) {
    r->first_skipped[kind] = r->skipped[kind]++ == 0 ? r->csv.line : r->first_skipped[kind];
}

/* With job=Order+Part, the order's cell becomes 5001/Lid. The order may be named only once. */
static bool join_key(js_records *r, js_column column) {
    size_t position = r->columns.positions[column];
    const char *second = js_csv_field(&r->csv, r->columns.companions[column]);
    if (position >= r->csv.count || r->columns.companions[column] == JS_NO_POSITION) {
        return true;
    }
    char **own = &r->csv.fields[position];
    const char *first = (*own)[0] != '\0' || column != r->key ? *own : r->first_key_part;
    r->first_key_part = column == r->key ? first : r->first_key_part;
    if (first && second[0] != '\0') {
        *own =
            js_pool_string(&r->rows->pool, js_path_format("%s/%s", first, second).text, r->error);
    }
    return *own != NULL;
}

static bool skips(js_records *r) {
    if (is_comment(r) || is_header_again(r) || r->csv.line == r->columns.header.units_line) {
        r->follows_header = true;
        return true;
    }
    bool is_total = is_row_of_totals(r);
    if (!is_total && !is_remark(r)) {
        return false;
    }
    count_skipped(r, is_total ? TOTALS : REMARKS);
    r->follows_remark = true;
    return true;
}

/* A fault in such a record is none. */
static bool leave_out(js_records *r) {
    size_t position = r->columns.positions[r->key];
    bool is_sound = r->csv.count <= r->columns.header.width && js_apply_sheet_marks(r);
    count_skipped(r, UNWANTED);
    if (js_cell_of(r, r->key)[0] != '\0') {
        r->filter.left_out_parent = r->csv.fields[position];
    }
    return !is_sound || (join_key(r, r->key) && js_keep_left_out_record(r));
}

static bool finish(js_records *r) {
    static const char *const kinds[] = {
        [TOTALS] = "as a row of totals", [REMARKS] = "as a remark", [UNWANTED] = "by --where"};
    js_text *notes = &r->rows->findings->notes;
    for (size_t kind = 0; kind < JS_COUNT(kinds); kind++) {
        if (r->skipped[kind] > 0) {
            js_text_printf(notes, "line %zu is left out %s", r->first_skipped[kind], kinds[kind]);
            js_text_printf(notes, r->skipped[kind] > 1 ? ", and so are %zu more\n" : "\n",
                           r->skipped[kind] - 1);
        }
    }
    return js_finish_filter(r) &&
           (js_csv_check_decimal_style(&r->csv, &r->decimals, r->error) || js_goes_on(r));
}

bool js_records_next(js_records *r) {
    r->follows_remark = r->follows_header = false;
    while (js_csv_next(&r->csv, r->error)) {
        if (r->csv.count == 0) {
            return finish(r);
        }
        bool is_sound = check_swallowed_rows(r);
        if (is_sound && skips(r)) {
            continue;
        }
        bool is_kept = true;
        is_sound = is_sound && (r->rows->reading->values[JS_READ_WHERE][0] == '\0' ||
                                js_filter_record(r, &is_kept));
        if (is_sound && !is_kept) {
            if (!leave_out(r)) {
                return false;
            }
            continue;
        }
        if (is_sound && check_row(r)) {
            return join_key(r, JS_COLUMN_JOB) && join_key(r, JS_COLUMN_PRODUCT);
        }
        if (!js_goes_on(r)) {
            return false;
        }
        r->rows->allows_gaps = true; /* a row is lost, and its fault says so already */
    }
    return false;
}

/* One worksheet to comma-separated text. Its cells are kept until the end, since only then does it
 * say which are merged. */
#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"
#include "format/xlsx_cell.h"

#include <ctype.h>
#include <string.h>

enum { MOST_ROWS = 1048576, MOST_COLUMNS = 16384 };

/* It may have just a mark, as a hidden row has. */
typedef struct {
    js_cell_mark mark;
    uint32_t text; /* an offset into the values */
} cell;

typedef struct {
    js_cell_mark first;
    js_cell_mark last;
} merged_range;

typedef struct {
    js_workbook *book;
    js_error *error;
    cell *cells;
    size_t count, capacity;
    merged_range *merged;
    size_t merged_count, merged_capacity;
    js_text values; /* each with its NUL, after an empty one */

    cell open;
    char type; /* the first letter of its t, or T for the text of a formula */
    const js_cell_format *format;
    enum { NO_VALUE, STORED_VALUE, INLINE_TEXT } source;
    bool in_cell;
    bool in_phonetic;
} reader;

/* Reads "AB12", and returns what follows. */
static const char *scan_reference(const char *text, js_cell_mark *place) {
    *place = (js_cell_mark){0};
    for (; isalpha((unsigned char)*text) && place->column <= MOST_COLUMNS; text++) {
        place->column = 26 * place->column + (uint32_t)(toupper((unsigned char)*text) - 'A' + 1);
    }
    for (; isdigit((unsigned char)*text) && place->row <= MOST_ROWS; text++) {
        place->row = 10 * place->row + (uint32_t)(*text - '0');
    }
    return text;
}

static bool check_size(const reader *r, size_t bytes) {
    return r->book->text_bytes + bytes <= JS_MAX_UNPACKED_BYTES ||
           JS_FAIL_INPUT(r->error,
                         "%s:1: a workbook may unpack to %zu MB at most; save the table as CSV",
                         r->book->archive.path, JS_MAX_UNPACKED_BYTES / 1000000);
}

static bool add_cell(reader *r, cell added) {
    if (!JS_RESERVE(r->cells, r->capacity, r->count + 1)) {
        return js_out_of_memory(r->error);
    }
    r->cells[r->count++] = added;
    return check_size(r, r->count * sizeof added);
}

static bool begin_cell(reader *r, const char **attributes) {
    const char *type = js_xml_attribute(attributes, "t");
    size_t style = strtoul(js_xml_attribute(attributes, "s"), NULL, 10);
    js_cell_mark at;
    scan_reference(js_xml_attribute(attributes, "r"), &at);
    at.row = at.row > 0 ? at.row : r->open.mark.row;
    at.column = at.column > 0 ? at.column : r->open.mark.column + 1;
    r->open = (cell){at, (uint32_t)r->values.length};
    r->type = (char)(strcmp(type, "str") == 0 ? 'T' : type[0]);
    r->format = style < r->book->style_count ? r->book->styles[style] : NULL;
    r->source = NO_VALUE;
    r->in_cell = true;
    return (at.row >= 1 && at.row <= MOST_ROWS && at.column <= MOST_COLUMNS) ||
           JS_FAIL_INPUT(r->error, "%s:1: this workbook is damaged: a cell is outside its sheet",
                         r->book->archive.path);
}

static bool is_hidden(const char **attributes, const char *size) {
    return js_xml_is_true(js_xml_attribute(attributes, "hidden")) ||
           strcmp(js_xml_attribute(attributes, size), "0") == 0;
}

static bool begin_row(reader *r, const char **attributes) {
    js_cell_mark named;
    scan_reference(js_xml_attribute(attributes, "r"), &named);
    r->open = (cell){.mark.row = named.row > 0 ? named.row : r->open.mark.row + 1};
    r->in_cell = false;
    return !is_hidden(attributes, "ht") || add_cell(r, r->open);
}

static uint32_t column_number(const char **attributes, const char *name) {
    return (uint32_t)js_min_size(strtoul(js_xml_attribute(attributes, name), NULL, 10),
                                 MOST_COLUMNS);
}

static bool add_merged(reader *r, const char *range) {
    merged_range merged;
    const char *rest = scan_reference(range, &merged.first);
    scan_reference(rest + (*rest == ':'), &merged.last);
    merged.last.row = (uint32_t)js_min_size(merged.last.row, MOST_ROWS);
    if (!JS_RESERVE(r->merged, r->merged_capacity, r->merged_count + 1)) {
        return js_out_of_memory(r->error);
    }
    r->merged[r->merged_count] = merged;
    r->merged_count += merged.first.row > 0 && merged.first.column > 0;
    return true;
}

static bool on_begin(void *context, const char *name, const char **attributes) {
    reader *r = context;
    if (strcmp(name, "c") == 0) {
        return begin_cell(r, attributes);
    }
    if (strcmp(name, "row") == 0) {
        return begin_row(r, attributes);
    }
    if (r->in_cell) {
        r->open.mark.is_formula |= strcmp(name, "f") == 0;
        r->in_phonetic |= strcmp(name, "rPh") == 0;
        return true;
    }
    if (strcmp(name, "col") == 0 && is_hidden(attributes, "width")) {
        return add_cell(r, (cell){.mark = {.column = column_number(attributes, "min"),
                                           .last_column = column_number(attributes, "max")}});
    }
    r->book->traits.asks_for_calculation |=
        strcmp(name, "sheetCalcPr") == 0 &&
        js_xml_is_true(js_xml_attribute(attributes, "fullCalcOnLoad"));
    return strcmp(name, "mergeCell") != 0 || add_merged(r, js_xml_attribute(attributes, "ref"));
}

static bool add_value(reader *r, const char *value) {
    js_workbook *book = r->book;
    const js_number_style *style = js_style_of_text(r->format);
    if (r->source != NO_VALUE || (value[0] == '\0' && r->type != 'T')) {
        return true;
    }
    r->source = STORED_VALUE;
    if (r->type == 's') {
        char *end = NULL;
        size_t number = strtoul(value, &end, 10);
        if (end == value || number >= book->string_count) {
            return JS_FAIL_INPUT(r->error, "%s:%u: this workbook is damaged: a cell's text is lost",
                                 book->archive.path, r->open.mark.row);
        }
        js_text_add(&r->values, book->strings.data + book->string_starts[number]);
    } else if (r->type == 'b') {
        js_text_add(&r->values, js_xml_is_true(value) ? "TRUE" : "FALSE");
    } else if (r->type == 'd') {
        js_add_cell_date(&r->values, value, r->format);
    } else if (r->type == 'n' || r->type == '\0') {
        style = js_add_cell_number(&r->values, value, r->format, book);
    } else {
        js_add_cell_text(&r->values, value);
    }
    double number = 0;
    bool looks_like_0 =
        style->least_digits == 1 && js_number_parse(value, &number) && number > 0 && number < 0.5;
    r->open.mark.style = (style->pattern && r->type != 'e') || looks_like_0 ? style : NULL;
    bool is_nothing = value[strspn(value, "0.")] == '\0' && r->type != 's';
    book->traits.has_results |= r->open.mark.is_formula && !is_nothing;
    r->open.mark.is_blank_result = r->open.mark.is_formula && is_nothing;
    return check_size(r, r->values.length);
}

/* Some programs store a cell's text both ways. Its type says which counts. */
static bool add_inline_text(reader *r, const char *text) {
    if (r->source == STORED_VALUE && r->type != 'i') {
        return true;
    }
    r->values.length = r->source == STORED_VALUE ? r->open.text : r->values.length;
    r->source = INLINE_TEXT;
    js_add_cell_text(&r->values, text);
    const js_number_style *style = js_style_of_text(r->format);
    r->open.mark.style = style->pattern ? style : NULL;
    return check_size(r, r->values.length);
}

static bool end_cell(reader *r) {
    r->in_cell = false;
    if (r->open.mark.is_formula && r->source == NO_VALUE) {
        js_text_add(&r->values, JS_UNCALCULATED);
    }
    if (r->values.length == r->open.text && !r->open.mark.is_formula) {
        return true;
    }
    js_text_add_bytes(&r->values, "", 1);
    return add_cell(r, r->open);
}

/* XML allows spaces around a number. */
static bool add_trimmed(reader *r, const char *value) {
    if (r->type == 'T' || r->type == 'i' || !strpbrk(value, " \t\r\n")) {
        return add_value(r, value);
    }
    js_path trimmed = js_path_format("%s", value + strspn(value, " \t\r\n"));
    for (size_t end = strlen(trimmed.text); end > 0 && strchr(" \t\r\n", trimmed.text[end - 1]);
         end--) {
        trimmed.text[end - 1] = '\0';
    }
    return add_value(r, trimmed.text);
}

static bool on_end(void *context, const char *name, const char *text) {
    reader *r = context;
    if (!r->in_cell) {
        return true;
    }
    r->in_phonetic = r->in_phonetic && strcmp(name, "rPh") != 0;
    if (strcmp(name, "v") == 0) {
        return add_trimmed(r, text);
    }
    if (strcmp(name, "t") == 0 && !r->in_phonetic) {
        return add_inline_text(r, text);
    }
    return strcmp(name, "c") != 0 || end_cell(r);
}

static int by_place(const void *first, const void *second) {
    const js_cell_mark *a = first;
    const js_cell_mark *b = second;
    return JS_ORDER(a->row, b->row, JS_ORDER(a->column, b->column, 0));
}

static void sort_cells(reader *r) {
    for (size_t i = 1; i < r->count; i++) {
        if (by_place(&r->cells[i - 1], &r->cells[i]) > 0) {
            qsort(r->cells, r->count, sizeof *r->cells, by_place);
            return;
        }
    }
}

/* Among the first `count` cells, the first that is not before this place. */
static size_t cell_from(const reader *r, size_t count, uint32_t row, uint32_t column) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (by_place(&r->cells[middle], &(js_cell_mark){.row = row, .column = column}) < 0) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

/* The others of a range may keep values that nobody sees. Ranges that overlap could take for ever,
 * so each step counts as a cell. */
static bool merge(reader *r, merged_range range, size_t given, size_t *steps) {
    cell top = {0};
    size_t at = cell_from(r, given, range.first.row, range.first.column);
    if (at < given && by_place(&r->cells[at], &range.first) == 0) {
        r->cells[at].mark.last_column =
            range.last.column > range.first.column ? range.last.column : 0;
        top = r->cells[at++];
    }
    for (; at < given && r->cells[at].mark.row <= range.last.row; ++*steps) {
        js_cell_mark place = r->cells[at].mark;
        if (place.column >= range.first.column && place.column <= range.last.column) {
            r->cells[at++] = (cell){.mark = {.row = place.row, .column = place.column}};
        } else {
            at = cell_from(r, given, place.row + (place.column >= range.first.column),
                           range.first.column);
        }
    }
    bool ok = check_size(r, *steps * sizeof top);
    while (ok && top.text > 0 && ++top.mark.row <= range.last.row) {
        ok = add_cell(r, top);
    }
    return ok;
}

static bool merge_cells(reader *r) {
    size_t given = r->count;
    size_t steps = 0;
    bool ok = true;
    sort_cells(r);
    for (size_t i = 0; ok && i < r->merged_count; i++) {
        ok = merge(r, r->merged[i], given, &steps);
    }
    sort_cells(r);
    return ok;
}

/* A line break would shift the numbers of the rows below. */
static void add_field(js_text *csv, const char *value) {
    size_t length = strlen(value += strspn(value, "\r\n"));
    while (length > 0 && strchr("\r\n", value[length - 1])) {
        length--;
    }
    if (strcspn(value, ",;|\t\"#\r\n") >= length) {
        js_text_add_bytes(csv, value, length);
        return;
    }
    js_text_add(csv, "\"");
    for (size_t i = 0; i < length; i++) {
        js_text_add_bytes(csv, value[i] == '\n' ? "\r" : value + i, 1);
        js_text_add(csv, value[i] == '"' ? "\"" : "");
    }
    js_text_add(csv, "\"");
}

static bool write_rows(const reader *r, js_text *csv) {
    js_cell_mark at = {.row = 1, .column = 1};
    js_text_add(csv, "");
    for (size_t i = 0; i < r->count && check_size(r, csv->length); i++) {
        const cell *next = &r->cells[i];
        const char *value = r->values.data + next->text;
        if (value[0] == '\0' || (csv->length > 0 && by_place(&at, next) == 0)) {
            continue;
        }
        for (; at.row < next->mark.row; at.row++, at.column = 1) {
            js_text_add(csv, "\n");
        }
        for (; at.column < next->mark.column; at.column++) {
            js_text_add(csv, ",");
        }
        add_field(csv, value);
    }
    return check_size(r, csv->length) && js_text_check(csv, r->error);
}

static bool keep_marks(const reader *r, js_sheet *sheet) {
    size_t capacity = 0;
    for (size_t i = 0; i < r->count; i++) {
        js_cell_mark mark = r->cells[i].mark;
        if (mark.column == 0 || mark.last_column > 0 || mark.is_formula || mark.style) {
            if (!JS_RESERVE(sheet->marks, capacity, sheet->mark_count + 1)) {
                return js_out_of_memory(r->error);
            }
            sheet->marks[sheet->mark_count++] = mark;
        }
    }
    r->book->text_bytes += sheet->mark_count * sizeof *sheet->marks;
    return true;
}

bool js_xlsx_read_sheet(js_workbook *book, const char *member, js_sheet *sheet, js_error *error) {
    reader r = {.book = book, .error = error};
    js_text_add_bytes(&r.values, "", 1);
    bool ok =
        js_zip_read_xml(&book->archive, member, (js_xml_handlers){on_begin, on_end, &r}, error) &&
        js_text_check(&r.values, error) && merge_cells(&r) && write_rows(&r, &sheet->text) &&
        keep_marks(&r, sheet);
    book->text_bytes += sheet->text.length;
    free(r.cells);
    free(r.merged);
    js_text_destroy(&r.values);
    return ok;
}

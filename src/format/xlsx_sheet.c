/* One worksheet to comma-separated text. Its cells are kept until the end, since only then does it
 * say which are merged. */
#include "base/memory.h"
#include "format/xlsx_cell.h"

#include <ctype.h>
#include <string.h>

enum { MOST_ROWS = 1048576, MOST_COLUMNS = 16384 };

/* Rows and columns count from 1. */
typedef struct {
    uint32_t row;
    uint32_t column;
    uint32_t text; /* an offset into the values */
} cell;

typedef struct {
    cell top;
    uint32_t last_row;
} merged_range;

typedef struct {
    js_workbook *book;
    js_error *error;
    cell *cells;
    size_t count, capacity;
    merged_range *merged;
    size_t merged_count, merged_capacity;
    js_text values; /* each with its NUL */

    cell open;
    char type; /* the first letter of its t, or T for the text of a formula */
    js_number_style style;
    bool lacks_result;
    bool in_phonetic;
} reader;

/* Reads "AB12", and returns what follows. */
static const char *scan_reference(const char *text, cell *place) {
    *place = (cell){0};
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

static bool begin_cell(reader *r, const char **attributes) {
    const char *type = js_xml_attribute(attributes, "t");
    size_t style = strtoul(js_xml_attribute(attributes, "s"), NULL, 10);
    cell named;
    scan_reference(js_xml_attribute(attributes, "r"), &named);
    r->open =
        (cell){named.row > 0 ? named.row : r->open.row,
               named.column > 0 ? named.column : r->open.column + 1, (uint32_t)r->values.length};
    r->type = (char)(strcmp(type, "str") == 0 ? 'T' : type[0]);
    r->style = style < r->book->style_count ? r->book->styles[style] : (js_number_style){0};
    r->lacks_result = false;
    return (r->open.row >= 1 && r->open.row <= MOST_ROWS && r->open.column <= MOST_COLUMNS) ||
           JS_FAIL_INPUT(r->error, "%s:1: this workbook is damaged: a cell is outside its sheet",
                         r->book->archive.path);
}

static bool add_merged(reader *r, const char *range) {
    merged_range merged;
    cell last;
    const char *rest = scan_reference(range, &merged.top);
    scan_reference(rest + (*rest == ':'), &last);
    merged.last_row = (uint32_t)js_min_size(last.row, MOST_ROWS);
    if (!JS_RESERVE(r->merged, r->merged_capacity, r->merged_count + 1)) {
        return js_out_of_memory(r->error);
    }
    r->merged[r->merged_count++] = merged;
    return true;
}

static bool on_begin(void *context, const char *name, const char **attributes) {
    reader *r = context;
    if (strcmp(name, "c") == 0) {
        return begin_cell(r, attributes);
    }
    if (strcmp(name, "row") == 0) {
        cell named;
        scan_reference(js_xml_attribute(attributes, "r"), &named);
        r->open = (cell){.row = named.row > 0 ? named.row : r->open.row + 1,
                         .text = (uint32_t)r->values.length};
    }
    r->lacks_result |= strcmp(name, "f") == 0;
    r->in_phonetic |= strcmp(name, "rPh") == 0;
    return strcmp(name, "mergeCell") != 0 || add_merged(r, js_xml_attribute(attributes, "ref"));
}

static bool add_value(reader *r, const char *value) {
    const js_workbook *book = r->book;
    r->lacks_result = r->lacks_result && value[0] == '\0' && r->type != 'T';
    if (value[0] == '\0') {
        return true;
    }
    if (r->type == 's') {
        size_t number = strtoul(value, NULL, 10);
        if (number >= book->string_count) {
            return JS_FAIL_INPUT(r->error, "%s:%u: this workbook is damaged: a cell's text is lost",
                                 book->archive.path, r->open.row);
        }
        js_text_add(&r->values, book->strings.data + book->string_starts[number]);
    } else if (r->type == 'b') {
        js_text_add(&r->values, value[0] == '0' ? "FALSE" : "TRUE");
    } else if (r->type == 'n' || r->type == '\0') {
        js_add_cell_number(&r->values, value, r->style, book->counts_from_1904);
    } else {
        js_add_cell_text(&r->values, value);
    }
    return check_size(r, r->values.length);
}

static bool add_cell(reader *r, cell added) {
    if (!JS_RESERVE(r->cells, r->capacity, r->count + 1)) {
        return js_out_of_memory(r->error);
    }
    r->cells[r->count++] = added;
    return check_size(r, r->count * sizeof added);
}

static bool end_cell(reader *r) {
    cell ended = r->open;
    js_text_add(&r->values, r->lacks_result ? JS_UNCALCULATED : "");
    if (r->values.length == ended.text || ended.column == 0) {
        return true;
    }
    js_text_add_bytes(&r->values, "", 1);
    r->open.text = (uint32_t)r->values.length;
    return add_cell(r, ended);
}

static bool on_end(void *context, const char *name, const char *text) {
    reader *r = context;
    r->in_phonetic = r->in_phonetic && strcmp(name, "rPh") != 0;
    if (strcmp(name, "v") == 0 || (strcmp(name, "t") == 0 && !r->in_phonetic)) {
        return add_value(r, text);
    }
    return strcmp(name, "c") != 0 || end_cell(r);
}

static int by_place(const void *first, const void *second) {
    const cell *a = first;
    const cell *b = second;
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

static bool repeat_merged_cells(reader *r) {
    size_t given = r->count;
    bool ok = true;
    for (size_t i = 0; given > 0 && i < r->merged_count; i++) {
        const cell *top = bsearch(&r->merged[i].top, r->cells, given, sizeof *top, by_place);
        for (cell copy = top ? *top : (cell){.row = MOST_ROWS};
             ok && ++copy.row <= r->merged[i].last_row;) {
            ok = add_cell(r, copy);
        }
    }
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
    cell at = {1, 1, 0};
    js_text_add(csv, "");
    for (size_t i = 0; i < r->count && check_size(r, csv->length); i++) {
        const cell *next = &r->cells[i];
        if (i > 0 && by_place(next - 1, next) == 0) {
            continue;
        }
        for (; at.row < next->row; at = (cell){at.row + 1, 1, 0}) {
            js_text_add(csv, "\n");
        }
        for (; at.column < next->column; at.column++) {
            js_text_add(csv, ",");
        }
        add_field(csv, r->values.data + next->text);
    }
    return check_size(r, csv->length) && js_text_check(csv, r->error);
}

bool js_xlsx_read_sheet(js_workbook *book, const char *member, js_text *csv, js_error *error) {
    reader r = {.book = book, .error = error};
    bool ok =
        js_zip_read_xml(&book->archive, member, (js_xml_handlers){on_begin, on_end, &r}, error) &&
        js_text_check(&r.values, error);
    if (ok) {
        sort_cells(&r);
        ok = repeat_merged_cells(&r);
        sort_cells(&r);
    }
    ok = ok && write_rows(&r, csv);
    book->text_bytes += csv->length;
    free(r.cells);
    free(r.merged);
    js_text_destroy(&r.values);
    return ok;
}

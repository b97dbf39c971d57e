#include "format/table_file.h"

#include "base/file.h"
#include "base/memory.h"
#include "format/csv_number.h"
#include "format/grid.h"
#include "format/text_file.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *name;
    bool is_text;
    size_t field;
    double sum; /* of the rows so far */
} column;

typedef struct {
    js_csv_reader reader;
    js_decimal_style style;
    column *columns;
    size_t column_count;
    size_t column_capacity;
    size_t width; /* of the header */
} parser;

/* The header is the first line with the first name and a delimiter, so a title may be above it. */
static void find_header(js_csv_reader *reader, const char *first_name) {
    size_t number = 1;
    for (char *line = reader->cursor; *line; number++) {
        size_t length = strcspn(line, "\n");
        char end = line[length];
        line[length] = '\0';
        const char *mark = strcasestr(line, first_name) ? strpbrk(line, ",;\t|") : NULL;
        line[length] = end;
        if (mark) {
            *reader = (js_csv_reader){
                .path = reader->path, .cursor = line, .next_line = number, .delimiter = *mark};
            return;
        }
        line += length + (end != '\0');
    }
}

static bool find_columns(parser *p, const char *const *names, bool is_text, bool required,
                         js_error *error) {
    const js_csv_reader *header = &p->reader;
    for (; names && *names; names++) {
        if (!JS_RESERVE(p->columns, p->column_capacity, p->column_count + 1)) {
            return js_out_of_memory(error);
        }
        size_t matches = 0;
        for (size_t field = 0; field < header->count; field++) {
            if (strcasecmp(header->fields[field], *names) == 0 && matches++ == 0) {
                p->columns[p->column_count++] = (column){*names, is_text, field, 0};
            }
        }
        if (matches > 1 || (matches == 0 && required)) {
            return JS_FAIL_IN_RECORD(header, error, "the header has %s column '%s'",
                                     matches > 1 ? "more than one" : "no", *names);
        }
    }
    return true;
}

/* Undoes what js_csv_add_text does to keep a spreadsheet from running it. */
static const char *plain_text(const char *field) {
    if (field[0] != '\'') {
        return field;
    }
    char first = field[1 + strspn(field + 1, " ")];
    return field + (first != '\0' && strchr("=+-@\t\r\n", first));
}

/* The name alone proves nothing: a scenario may be called that. */
static bool is_total(const js_csv_reader *row, const column *c, double value) {
    const char *label = js_csv_field(row, 0);
    return (strcasecmp(label, "total") == 0 || strcasecmp(label, "sum") == 0) &&
           fabs(value - c->sum) < 1e-6 * fabs(c->sum);
}

static bool read_row(parser *p, js_table *table, js_error *error) {
    const js_csv_reader *reader = &p->reader;
    if (reader->count > p->width || (reader->count == 1 && p->width > 1)) {
        return JS_FAIL_IN_RECORD(reader, error, "this row has %zu field(s), but the header has %zu",
                                 reader->count, p->width);
    }
    for (column *c = p->columns; c < p->columns + p->column_count; c++) {
        const char *field = js_csv_field(reader, c->field);
        if (c->is_text) {
            js_table_add_text(table, c->name, plain_text(field));
            continue;
        }
        double value = field[0] == '\0' ? NAN : INFINITY;
        if (field[0] != '\0' && !js_means_infinity(field) &&
            !js_csv_number(reader, field, c->name, &p->style, &value, error)) {
            return false;
        }
        if (is_total(reader, c, value)) {
            return JS_FAIL_IN_RECORD(reader, error, "this looks like a row of totals; remove it");
        }
        c->sum += value;
        js_table_add_number(table, c->name, value);
    }
    js_table_end_row(table);
    return true;
}

static bool parse(parser *p, js_table *table, js_table_layout layout, js_error *error) {
    js_csv_reader *reader = &p->reader;
    find_header(reader, layout.texts ? layout.texts[0] : layout.numbers[0]);
    bool ok = js_csv_next(reader, error) && find_columns(p, layout.texts, true, true, error) &&
              find_columns(p, layout.numbers, false, true, error) &&
              find_columns(p, layout.optional_numbers, false, false, error);
    p->width = reader->count;
    size_t header_line = reader->line;
    while (ok && (ok = js_csv_next(reader, error)) && reader->count > 0) {
        ok = read_row(p, table, error);
    }
    return ok && js_csv_check_decimal_style(reader, &p->style, error) &&
           js_text_check(&table->strings, error) &&
           (table->row_count > 0 || layout.may_be_empty ||
            JS_FAIL_INPUT(error, "%s:%zu: no row follows the header", reader->path, header_line));
}

/* A spreadsheet saves an empty sheet as a byte-order mark and a line end. */
static bool is_blank(const js_text *raw) {
    bool blank = true;
    for (size_t i = 0; blank && i < raw->length; i++) {
        blank = strchr("\xEF\xBB\xBF\xFF\xFE \t\r\n", raw->data[i]) != NULL;
    }
    return blank;
}

bool js_table_read(js_table *table, const char *path, js_table_layout layout, js_error *error) {
    js_text raw = {0};
    js_text text = {0};
    bool ok = js_file_read(path, &raw, error);
    if (ok && !(layout.may_be_empty && is_blank(&raw))) {
        ok = js_text_decode(path, &raw, &text, error);
        parser p = {
            .reader = {.path = path, .cursor = text.data, .next_line = 1, .delimiter = ','}};
        ok = ok && parse(&p, table, layout, error);
        js_csv_reader_destroy(&p.reader);
        free(p.columns);
    }
    js_text_destroy(&raw);
    js_text_destroy(&text);
    return ok;
}

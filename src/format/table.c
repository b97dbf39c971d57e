#include "format/table.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "format/csv.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *const js_format_names[] = {"table", "csv", "json"};

static void add_cell(js_table *table, const char *column, js_cell cell) {
    if (table->row_count == 0) {
        if (!JS_RESERVE(table->columns, table->column_capacity, table->column_count + 1)) {
            table->strings.failed = true;
            return;
        }
        table->columns[table->column_count++] = column;
    }
    if (JS_RESERVE(table->cells, table->capacity, table->cell_count + 1)) {
        table->cells[table->cell_count++] = cell;
    } else {
        table->strings.failed = true;
    }
}

static void add_string(js_table *table, const char *column, js_cell_kind kind, const char *text) {
    add_cell(table, column, (js_cell){kind, table->strings.length, 0});
    js_text_add_bytes(&table->strings, text, strlen(text) + 1);
}

void js_table_add_text(js_table *table, const char *column, const char *text) {
    add_string(table, column, JS_CELL_TEXT, text);
}

void js_table_add_formula(js_table *table, const char *column, const char *formula) {
    add_string(table, column, JS_CELL_FORMULA, formula);
}

void js_table_add_count(js_table *table, const char *column, size_t count) {
    add_cell(table, column, (js_cell){JS_CELL_COUNT, 0, (double)count});
}

void js_table_add_number(js_table *table, const char *column, double number) {
    add_cell(table, column, (js_cell){JS_CELL_NUMBER, 0, number});
}

void js_table_end_row(js_table *table) {
    table->row_count++;
}

static bool is_numeric(const js_cell *cell) {
    return cell->kind == JS_CELL_NUMBER || cell->kind == JS_CELL_COUNT;
}

/* `room` holds the text of a number. */
static const char *cell_text(const js_table *table, const js_cell *cell, bool rounded,
                             js_number_text *room) {
    if (!is_numeric(cell)) {
        return table->strings.data + cell->text;
    }
    if (isnan(cell->number)) {
        return "";
    }
    if (isinf(cell->number)) {
        return table->infinity ? table->infinity : "unstable";
    }
    double size = fabs(cell->number);
    if (!rounded || cell->kind == JS_CELL_COUNT) {
        *room = js_number_format(cell->number);
    } else if (table->fine && size < 10) {
        snprintf(room->digits, sizeof room->digits, size > 0 ? "%#.4g" : "%g", cell->number);
    } else if (size > 0 && (size < 0.1 || size > 1e15)) {
        snprintf(room->digits, sizeof room->digits, "%.3g", cell->number);
    } else {
        snprintf(room->digits, sizeof room->digits, "%.2f", cell->number);
    }
    return room->digits;
}

static size_t width_of(const char *text) {
    return js_display_width(text, strlen(text));
}

/* Row 0 is the header. */
static const char *aligned_text(const js_table *table, size_t row, size_t column,
                                js_number_text *room) {
    return row == 0 ? table->columns[column]
                    : cell_text(table, &table->cells[(row - 1) * table->column_count + column],
                                true, room);
}

static void write_aligned(const js_table *table, js_text *text) {
    size_t *widths = js_array(table->column_count, sizeof *widths);
    if (!widths) {
        text->failed = true;
        return;
    }
    js_number_text room;
    for (size_t row = 0; row <= table->row_count; row++) {
        for (size_t i = 0; i < table->column_count; i++) {
            widths[i] = js_max_size(widths[i], width_of(aligned_text(table, row, i, &room)));
        }
    }
    for (size_t row = 0; row <= table->row_count; row++) {
        size_t spaces = 0; /* owed before the next text, so that no line ends in them */
        for (size_t i = 0; i < table->column_count; i++) {
            const char *shown = aligned_text(table, row, i, &room);
            size_t padding = widths[i] - width_of(shown);
            bool to_the_right = is_numeric(&table->cells[i]);
            spaces += to_the_right ? padding : 0;
            if (shown[0] != '\0') {
                js_text_printf(text, "%*s", (int)spaces, "");
                js_text_add_printable(text, shown);
                spaces = 0;
            }
            spaces += 2 + (to_the_right ? 0 : padding);
        }
        js_text_add(text, "\n");
    }
    free(widths);
}

static void write_csv_cell(const js_table *table, const js_cell *cell, js_text *text) {
    js_number_text room;
    const char *content = cell_text(table, cell, false, &room);
    if (is_numeric(cell)) {
        js_text_add(text, content);
    } else if (cell->kind == JS_CELL_FORMULA && content[0] == '-') {
        js_text_printf(text, "\"(%s)\"", content); /* a formula holds no quotes */
    } else {
        js_csv_add_text(text, content);
    }
}

static void write_csv(const js_table *table, js_text *text) {
    for (size_t i = 0; i < table->column_count; i++) {
        js_text_printf(text, "%s%c", table->columns[i], i + 1 < table->column_count ? ',' : '\n');
    }
    for (size_t row = 0; row < table->row_count; row++) {
        for (size_t i = 0; i < table->column_count; i++) {
            write_csv_cell(table, &table->cells[row * table->column_count + i], text);
            js_text_add(text, i + 1 < table->column_count ? "," : "\n");
        }
    }
}

void js_table_write_rows(const js_table *table, js_json_writer *json, const char *key) {
    json->text->failed |= table->strings.failed;
    js_json_begin_lines(json, key, 2);
    for (size_t row = 0; !json->text->failed && row < table->row_count; row++) {
        js_json_begin_object(json, NULL);
        for (size_t i = 0; i < table->column_count; i++) {
            const js_cell *cell = &table->cells[row * table->column_count + i];
            if (is_numeric(cell)) {
                js_json_write_number(json, table->columns[i], cell->number);
            } else {
                js_json_write_string(json, table->columns[i], table->strings.data + cell->text);
            }
        }
        js_json_end(json);
    }
    js_json_break(json, 0);
    js_json_end(json);
}

void js_table_write(const js_table *table, js_format format, const char *name, js_text *text) {
    if (table->strings.failed) {
        text->failed = true;
    } else if (format == JS_FORMAT_JSON) {
        js_json_writer json = {.text = text};
        js_json_begin_object(&json, NULL);
        js_table_write_rows(table, &json, name);
        js_json_end_line(&json);
    } else if (table->row_count == 0) {
        return; /* only rows make the header */
    } else if (format == JS_FORMAT_CSV) {
        write_csv(table, text);
    } else {
        write_aligned(table, text);
    }
}

bool js_table_save(const js_table *table, const js_folder *folder, const char *name,
                   js_error *error) {
    js_text text = {0};
    js_table_write(table, JS_FORMAT_CSV, "", &text);
    return js_folder_write(folder, js_path_format("%s.csv", name).text, &text, error);
}

void js_table_destroy(js_table *table) {
    free((void *)table->columns);
    free(table->cells);
    js_text_destroy(&table->strings);
    *table = (js_table){0};
}

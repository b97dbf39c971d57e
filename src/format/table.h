/* Results as rows and columns, to be shown aligned, as CSV or as JSON. */
#ifndef JS_FORMAT_TABLE_H
#define JS_FORMAT_TABLE_H

#include "base/folder.h"
#include "format/json_writer.h"

typedef enum { JS_FORMAT_TABLE, JS_FORMAT_CSV, JS_FORMAT_JSON, JS_FORMAT_COUNT } js_format;

extern const char *const js_format_names[JS_FORMAT_COUNT];

typedef enum { JS_CELL_TEXT, JS_CELL_FORMULA, JS_CELL_NUMBER, JS_CELL_COUNT } js_cell_kind;

typedef struct {
    js_cell_kind kind;
    size_t text; /* an offset into the table's strings */
    double number;
} js_cell;

/* Starts as {0}. Add cells row by row, each with its column's name, and end each row; the first
 * row makes the header. Running out of memory is reported by the text that it is written to. */
typedef struct {
    const char **columns; /* the names are borrowed */
    size_t column_count;
    size_t column_capacity;
    size_t row_count;
    js_cell *cells;
    size_t cell_count;
    size_t capacity;
    js_text strings;
    const char *infinity; /* the word for it, if not "unstable" */
    bool fine;            /* round numbers below 10 to four digits, not two decimals */
} js_table;

void js_table_add_text(js_table *table, const char *column, const char *text);
void js_table_add_count(js_table *table, const char *column, size_t count);

/* Rounded only when aligned. Infinity shows as "unstable" and NaN as an empty cell; both are
 * null in JSON. */
void js_table_add_number(js_table *table, const char *column, double number);

/* In CSV a formula that starts with a minus is put in parentheses, which keeps it both text to a
 * spreadsheet and a formula to jitshop. */
void js_table_add_formula(js_table *table, const char *column, const char *formula);
void js_table_end_row(js_table *table);

/* JSON is {"<name>": [an object for each row]}. */
void js_table_write(const js_table *table, js_format format, const char *name, js_text *text);

/* Just the JSON array. */
void js_table_write_rows(const js_table *table, js_json_writer *json, const char *key);

/* Writes it to NAME.csv in the folder. */
bool js_table_save(const js_table *table, const js_folder *folder, const char *name,
                   js_error *error);

void js_table_destroy(js_table *table);

#endif

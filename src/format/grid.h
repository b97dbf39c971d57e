/* Rows of numbers as other tools write them, with columns that are not known beforehand.
 *
 * Fields are separated by commas, semicolons, tabs, bars or runs of spaces. The rows begin at the
 * first line that has a number in it. The line before is the header if it is as wide, even as a #
 * comment. Other comments, titles and blank lines are skipped. */
#ifndef JS_FORMAT_GRID_H
#define JS_FORMAT_GRID_H

#include "format/csv.h"

typedef struct {
    size_t line;
    size_t first; /* an index into the grid's fields */
    size_t count;
} js_grid_row;

/* Its fields point into the text that it was made from. */
typedef struct {
    js_csv_reader reader; /* for its path and delimiter */
    js_grid_row header;   /* count is 0 if there is none */
    js_grid_row *rows;
    size_t row_count;
    size_t width; /* no row is wider */
    const char **fields;
    size_t field_count;
    size_t row_capacity, field_capacity;
} js_grid;

/* Splits `text` in place. Destroy the grid afterwards, also on failure. */
bool js_grid_parse(js_grid *grid, const char *path, char *text, js_error *error);
void js_grid_destroy(js_grid *grid);

/* "" past the row's last. */
const char *js_grid_field(const js_grid *grid, js_grid_row row, size_t column);

/* True for "unstable", "inf" and "infinity", in any case. */
bool js_means_infinity(const char *field);

/* Whether the field is a number in some notation, or means infinity. */
bool js_looks_numeric(const char *field);

#endif

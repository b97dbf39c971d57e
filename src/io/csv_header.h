/* Finds a table's header in a file that a person or a spreadsheet saved. */
#ifndef JS_IO_CSV_HEADER_H
#define JS_IO_CSV_HEADER_H

#include "io/csv.h"

/* Starts `reader` on the header: the first line that names several of the columns, split by
 * commas, semicolons, tabs or bars. Lines above it are a title. Names match in any order and
 * case, with spaces or hyphens for underscores; other columns are ignored.
 *
 * Sets positions[i] to the place of names[i], and *width to the header's number of fields.
 * Destroy the reader afterwards, also on failure. */
bool js_csv_open_table(js_csv_reader *reader, const char *path, char *text,
                       const char *const *names, size_t name_count, size_t *positions,
                       size_t *width, js_error *error);

#endif

/* Reads a table that jitshop saved as CSV, also after a spreadsheet has saved it again. */
#ifndef JS_FORMAT_TABLE_FILE_H
#define JS_FORMAT_TABLE_FILE_H

#include "format/table.h"

/* Column names, in lists that end with NULL. A list may be NULL, but not the first two both. */
typedef struct {
    const char *const *texts;
    const char *const *numbers;
    const char *const *optional_numbers; /* left out if the file lacks them */
    bool may_be_empty;
} js_table_layout;

/* Fills an empty table, which borrows the names, and is the caller's to destroy, also on failure.
 * Columns may be in any order, and others are passed over. */
bool js_table_read(js_table *table, const char *path, js_table_layout layout, js_error *error);

#endif

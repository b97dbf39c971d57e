/* Reads a file's tables. A text file is one sheet. Each sheet of a workbook becomes comma-separated
 * text with a line for each row, so that all further reading is the same. */
#ifndef JS_FORMAT_SHEETS_H
#define JS_FORMAT_SHEETS_H

#include "format/sheet.h"

/* The content says which kind of file it is. Destroy the sheets afterwards, also on failure. */
bool js_sheets_read(js_sheets *sheets, const char *path, js_error *error);

void js_sheets_destroy(js_sheets *sheets);

#endif

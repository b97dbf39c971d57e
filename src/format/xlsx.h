/* Workbooks in the Office Open XML format (ECMA-376), in and out. */
#ifndef JS_FORMAT_XLSX_H
#define JS_FORMAT_XLSX_H

#include "format/sheet.h"
#include "format/zipped_xml.h"

/* What a formula reads as if the program that wrote it stored no result. */
#define JS_UNCALCULATED "#UNCALCULATED"

/* The day number of 1 January 1904, from which some workbooks count. */
#define JS_SERIAL_OF_1904 1462

/* Cells are their stored values. Dates become 2026-03-02 08:15:00 and times 30:00:00. A cell that
 * is merged downwards is repeated in each row, and a line break in a cell becomes '\r'. What else
 * a cell shows is in its sheet's marks, since its meaning depends on the column's. */
bool js_xlsx_read(js_sheets *sheets, const char *path, const js_text *raw, js_error *error);

/* One sheet, whose first row is a header. Starts as {0}. Text is never taken for a formula. */
typedef struct {
    js_text rows;
    size_t row_count;
    size_t column;
    size_t width;
} js_xlsx_writer;

void js_xlsx_add_text(js_xlsx_writer *writer, const char *text);
void js_xlsx_add_number(js_xlsx_writer *writer, double number);
/* In seconds since 1970 on the wall clock. */
void js_xlsx_add_date(js_xlsx_writer *writer, double seconds);
void js_xlsx_end_row(js_xlsx_writer *writer);

/* Appends the file's bytes, and destroys the writer. The name must need no escaping. */
bool js_xlsx_finish(js_xlsx_writer *writer, const char *sheet_name, js_text *file, js_error *error);

#endif

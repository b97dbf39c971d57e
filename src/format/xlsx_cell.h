/* A workbook's cell as text. For use by xlsx_read.c and xlsx_sheet.c only. */
#ifndef JS_FORMAT_XLSX_CELL_H
#define JS_FORMAT_XLSX_CELL_H

#include "format/xlsx.h"

/* What the sheets of a workbook share. */
typedef struct {
    js_zip_reader archive;
    js_book_traits traits;
    bool keeps_milliseconds;
    const js_cell_format **styles;
    size_t style_count;
    js_text strings; /* each with its NUL */
    size_t *string_starts;
    size_t string_count;
    size_t text_bytes; /* of the sheets so far */
} js_workbook;

/* Returns the style that shows the value. */
const js_number_style *js_add_cell_number(js_text *text, const char *value,
                                          const js_cell_format *format, const js_workbook *book);

/* For a date or time that is stored in the form of ISO 8601. */
void js_add_cell_date(js_text *text, const char *value, const js_cell_format *format);

/* An attribute's or a cell's 1 or true. */
static inline bool js_xml_is_true(const char *value) {
    return value[0] == '1' || value[0] == 't' || value[0] == 'T';
}

/* Undoes escapes such as _x000D_. */
void js_add_cell_text(js_text *text, const char *value);

bool js_xlsx_read_sheet(js_workbook *book, const char *member, js_sheet *sheet, js_error *error);

#endif

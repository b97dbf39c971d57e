/* A workbook's cell as text. For use by xlsx_read.c and xlsx_sheet.c only. */
#ifndef JS_FORMAT_XLSX_CELL_H
#define JS_FORMAT_XLSX_CELL_H

#include "format/xlsx.h"

/* What a number format shows a number as. */
typedef struct {
    enum { JS_SHOWS_NUMBER, JS_SHOWS_DATE, JS_SHOWS_TIME } kind;
    int least_digits; /* 4 for the format 0000 */
    bool has_clock;
    bool has_fraction; /* of a second */
} js_number_style;

/* `code` is NULL for a format that is built in. */
js_number_style js_number_style_of(long id, const char *code);

/* What the sheets of a workbook share. */
typedef struct {
    js_zip_reader archive;
    bool counts_from_1904;
    js_number_style *styles;
    size_t style_count;
    js_text strings; /* each with its NUL */
    size_t *string_starts;
    size_t string_count;
    size_t text_bytes; /* of the sheets so far */
} js_workbook;

void js_add_cell_number(js_text *text, const char *value, js_number_style style, bool from_1904);

/* Undoes escapes such as _x000D_. */
void js_add_cell_text(js_text *text, const char *value);

bool js_xlsx_read_sheet(js_workbook *book, const char *member, js_text *csv, js_error *error);

#endif

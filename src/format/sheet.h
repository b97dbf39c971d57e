/* The tables in a file, as text. */
#ifndef JS_FORMAT_SHEET_H
#define JS_FORMAT_SHEET_H

#include "format/xlsx_number_format.h"

#include <stdint.h>

/* What a workbook says of some cells beside their values. Rows and columns count from 1. A row
 * that is hidden has a mark in column 0, and columns that are hidden have one in row 0. */
typedef struct {
    uint32_t row;
    uint32_t column;
    uint32_t last_column; /* of cells that are merged or hidden with it; or 0 */
    bool is_formula;
    bool is_blank_result;         /* 0 or "", which a program that cannot calculate stores */
    const js_number_style *style; /* if it has a pattern, or else shows a fraction as 0 */
} js_cell_mark;

/* What holds for all sheets of a workbook. */
typedef struct {
    bool counts_from_1904;
    bool asks_for_calculation; /* so its formulas' results may be out of date */
    bool has_results;          /* of formulas, other than 0 and "" */
} js_book_traits;

typedef struct {
    char *name; /* NULL for a text file */
    js_text text;
    bool hidden;
    js_book_traits book;
    js_cell_mark *marks; /* row by row */
    size_t mark_count;
} js_sheet;

/* Starts as {0}. */
typedef struct {
    js_sheet *items;
    size_t count;
    size_t capacity;
    js_pool formats;
    bool keeps_milliseconds; /* set before reading, for dates that a program has written */
} js_sheets;

#endif

/* Number formats, such as yyyy-mm-dd or "WO-"00000: what a workbook shows a value as. */
#ifndef JS_FORMAT_XLSX_NUMBER_FORMAT_H
#define JS_FORMAT_XLSX_NUMBER_FORMAT_H

#include "base/pool.h"
#include "base/text.h"

/* One section of a format. */
typedef struct {
    enum { JS_SHOWS_NUMBER, JS_SHOWS_DATE, JS_SHOWS_TIME } kind;
    int least_digits; /* 4 for the format 0000 */
    bool has_clock;
    bool has_fraction;   /* of a second */
    const char *pattern; /* what stands around the value; NULL if nothing does */
    double scale;        /* of the number that is shown: 100 for a percentage */
} js_number_style;

typedef struct js_cell_format js_cell_format;

/* The code of a format that is built in, as far as it matters here. */
const char *js_built_in_format(long id);

/* The pool owns the result. */
const js_cell_format *js_cell_format_parse(const char *code, js_pool *pool, js_error *error);

/* The section for such a value. A format that is NULL shows every value as it is. */
const js_number_style *js_style_of_number(const js_cell_format *format, double number);
const js_number_style *js_style_of_text(const js_cell_format *format);

/* For a style with a pattern. The first adds the value within it, and never rounds. The second adds
 * only what stands around the value. */
void js_add_styled(js_text *text, const js_number_style *style, const char *value);
void js_add_style_words(js_text *text, const js_number_style *style);

#endif

/* Numbers in delimited text, which may have a decimal point or a decimal comma.
 *
 * The delimiter says which to expect: a comma goes with points, and a semicolon with commas.
 * Where a file departs from that, 1.250 or 1,250 might be a thousand and more, so it is accepted
 * only if another number in the file settles which mark is decimal. Grouping that leaves no
 * doubt, as in 1,250.5 or 1 250, is accepted. */
#ifndef JS_FORMAT_CSV_NUMBER_H
#define JS_FORMAT_CSV_NUMBER_H

#include "format/csv.h"

/* What a file's numbers have shown so far. Starts as {0}. */
typedef struct {
    char mark;          /* '.' or ',' once either is seen */
    const char *sample; /* the first number with it, and its line */
    size_t sample_line;
    bool settled;
} js_decimal_style;

/* With either mark. */
bool js_csv_is_number(const char *field, double *value);

/* Reads a field of the current record. `column` names it in messages. */
bool js_csv_number(const js_csv_reader *reader, const char *field, const char *column,
                   js_decimal_style *style, double *value, js_error *error);

/* Call after the last number: fails if the mark was never settled. */
bool js_csv_check_decimal_style(const js_csv_reader *reader, const js_decimal_style *style,
                                js_error *error);

#endif

/* Delimited text, in and out. */
#ifndef JS_FORMAT_CSV_H
#define JS_FORMAT_CSV_H

#include "base/text.h"

/* Splits text in place, so `cursor` must be writable. Set the first four fields to start. */
typedef struct {
    const char *path; /* for messages */
    char *cursor;
    size_t next_line;
    char delimiter;

    size_t line;   /* where the current record starts */
    char **fields; /* unquoted and trimmed */
    size_t count;  /* without empty fields at the end; 0 at the end of the text */
    size_t capacity;
    bool after_hash; /* the record starts with a # that is not in quotes */
} js_csv_reader;

/* Fails with the place of the current record before the message. */
#define JS_FAIL_IN_RECORD(reader, error, ...)                                                      \
    (js_error_set(error, JS_ERROR_INPUT, __VA_ARGS__),                                             \
     JS_FAIL_WITHIN(error, "%s:%zu", (reader)->path, (reader)->line))

/* Moves to the next record that is not blank. */
bool js_csv_next(js_csv_reader *reader, js_error *error);

/* A field of the current record; "" past the last. */
char *js_csv_field(const js_csv_reader *reader, size_t index);

void js_csv_reader_destroy(js_csv_reader *reader);

/* Appends a field, quoted if need be. Text that a spreadsheet would run as a formula gets an
 * apostrophe in front. */
void js_csv_add_text(js_text *csv, const char *text);

#endif

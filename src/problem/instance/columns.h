/* Finds the header of a table of jobs, as a person, a spreadsheet or an ERP system wrote it. */
#ifndef JS_PROBLEM_INSTANCE_COLUMNS_H
#define JS_PROBLEM_INSTANCE_COLUMNS_H

#include "format/csv.h"

#include <stdint.h>

typedef enum {
    JS_COLUMN_RELEASE, /* the first six are the job's own */
    JS_COLUMN_DUE,
    JS_COLUMN_CANCELLED,
    JS_COLUMN_WEIGHT,
    JS_COLUMN_FAMILY,
    JS_COLUMN_URGENT,
    JS_COLUMN_JOB,
    JS_COLUMN_OPERATION,
    JS_COLUMN_MACHINE,
    JS_COLUMN_TIME,
    JS_COLUMN_SETUP,
    JS_COLUMN_ACTUAL,
    JS_COLUMN_COUNT
} js_column;

enum { JS_MOMENT_COLUMNS = 3, JS_JOB_COLUMNS = 6 };

#define JS_NO_POSITION SIZE_MAX

typedef struct {
    size_t positions[JS_COLUMN_COUNT];
    double units[JS_COLUMN_COUNT]; /* in seconds, where the header names one; otherwise 0 */
    const char *titles[JS_COLUMN_COUNT];
    size_t width;
} js_columns;

const char *js_column_name(js_column column);

/* All but the seven of the plain format. */
bool js_is_feature_column(js_column column);

/* Choices are like "job=Auftrag,urgent=": the title of a column, or nothing to leave it unread. */
bool js_column_choices_are_sound(const char *choices);

/* Starts `reader` on the first line that names the needed columns, or else several, split by
 * commas, semicolons, tabs or bars. Lines above it are a title. False if there is none; the text
 * is unchanged either way. */
bool js_find_header(js_csv_reader *reader, char *text, const char *choices);

/* Reads that line. `notes` gets the titles that are not read, and those that switch features on. */
bool js_columns_read(js_columns *columns, js_csv_reader *reader, const char *choices, bool has_shop,
                     js_text *notes, js_error *error);

#endif

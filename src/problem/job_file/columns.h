/* Gives the columns of a table their meanings, from their titles and their first cells. */
#ifndef JS_PROBLEM_JOB_FILE_COLUMNS_H
#define JS_PROBLEM_JOB_FILE_COLUMNS_H

#include "problem/job_file/findings.h"
#include "problem/job_file/header.h"
#include "problem/shop/shop_json.h"

#include "problem/job_file/read_options.h"
#include <stdint.h>

#define JS_NO_POSITION SIZE_MAX

typedef enum {
    JS_NO_TABLE,
    JS_ORDERS, /* a row for each job, and no operations */
    JS_OPERATIONS,
    JS_MACHINE_COLUMNS, /* a row for each operation, and a column for each of its machines */
    JS_FLOW_LINE,       /* a row for each job, and a column for each of its operations */
    JS_EVENT_LOG,
} js_layout;

typedef struct {
    js_header header;
    js_layout layout;
    bool is_plain; /* it has the seven titles that jitshop itself writes */
    size_t positions[JS_COLUMN_COUNT];
    size_t rivals[JS_COLUMN_COUNT]; /* with a title that fits as well */
    /* The column with each duration's unit, or with the date of each time of day. */
    size_t companions[JS_COLUMN_COUNT];
    js_column *meanings; /* of each position; JS_COLUMN_COUNT if it has none */
} js_columns;

/* Any doubt is left for js_columns_check, since a workbook has sheets that nobody means. */
bool js_columns_match(js_columns *columns, const js_read_options *reading,
                      const js_shop_outline *shop, js_pool *pool, js_error *error);

static inline bool js_has_column(const js_columns *columns, js_column column) {
    return columns->positions[column] != JS_NO_POSITION;
}

/* The column must be there. */
static inline js_heading *js_heading_of(const js_columns *columns, js_column column) {
    return &columns->header.headings[columns->positions[column]];
}

void js_drop_column(js_columns *columns, js_column column);

/* Leaves unread all but what a table of orders can say. */
void js_take_as_orders(js_columns *columns);

/* For a table without a column of machines: takes other columns as machines, if that is clear. */
void js_find_machine_columns(js_columns *columns, const char *choices, const js_shop_outline *shop);

/* Appends the machine of such a column. */
void js_machine_of_heading(const js_heading *heading, js_text *name);

/* Fails on a title in doubt, and on a missing column that the layout needs. `key` is the job, or
 * the product for routings. */
bool js_columns_check(const js_columns *columns, js_column key, const char *path,
                      js_findings *findings, js_error *error);

/* Says how each column is read. `unit` is that of durations which name none. */
void js_columns_describe(const js_columns *columns, const char *path, double unit,
                         js_findings *findings);

#endif

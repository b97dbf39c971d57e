/* Gives the columns of a table their meanings, from their titles and their first cells. */
#ifndef JS_PROBLEM_JOB_FILE_COLUMNS_H
#define JS_PROBLEM_JOB_FILE_COLUMNS_H

#include "problem/job_file/findings.h"
#include "problem/job_file/header.h"
#include "problem/shop/shop_json.h"

#include "problem/job_file/read_options.h"
#include <stdint.h>

typedef enum {
    JS_NO_TABLE,
    JS_ORDERS, /* a row for each job, and no operations */
    JS_OPERATIONS,
    JS_MACHINE_COLUMNS, /* a row for each operation, and a column for each of its machines */
    JS_FLOW_LINE,       /* a row for each job, and a column for each of its operations */
    JS_EVENT_LOG,
    JS_BOOKINGS,
} js_layout;

typedef struct {
    js_header header;
    js_layout layout;
    bool is_plain; /* it has the seven titles that jitshop itself writes */
    bool has_now;
    bool is_of_products;   /* its routes are, so they have no progress */
    bool has_chosen_pairs; /* the user has named the first machine and its time */
    size_t positions[JS_COLUMN_COUNT];
    size_t rivals[JS_COLUMN_COUNT]; /* with a title that fits as well */
    /* The column with each duration's unit, with the date of each time of day, or with the
     * second part of each job's name. */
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

static inline bool js_is_chosen(const js_columns *columns, js_column column) {
    return js_has_column(columns, column) && js_heading_of(columns, column)->chosen == column;
}

/* Child rows leave it empty, as they do their job. */
static inline bool js_is_in_first_rows_only(const js_columns *columns, const js_heading *heading) {
    size_t named = js_has_column(columns, JS_COLUMN_JOB)
                       ? js_heading_of(columns, JS_COLUMN_JOB)->cells.filled
                       : 0;
    return named < columns->header.sampled_rows && heading->cells.filled == named;
}

static inline void js_put_column(js_columns *columns, js_column column, size_t position) {
    columns->positions[column] = position;
    columns->meanings[position] = column;
}

void js_drop_column(js_columns *columns, js_column column);

/* Leaves unread all but what a booking can say. */
void js_take_as_bookings(js_columns *columns, const char *choices);

/* The kind of progress that it surely gives, or JS_COLUMN_COUNT. */
js_column js_progress_column_of(const js_heading *heading);
void js_place_progress_columns(js_columns *columns, const char *choices);

/* Leaves unread all but what a table of orders can say. */
void js_take_as_orders(js_columns *columns);

/* For a table without a column of machines: takes other columns as machines, if that is clear. */
void js_find_machine_columns(js_columns *columns, const char *choices, const js_shop_outline *shop);

#define JS_ANY_OR_ALL                                                                              \
    "If it visits them all, from left to right, add --columns 'operation=*'. If it needs any one " \
    "of them, add --columns 'machine=*'"

bool js_is_in_shop(const char *machine, const js_shop_outline *shop);

/* column_pairs.c has these. */

/* Its title up to the first digit. */
js_title js_stem_of(const js_title *title);
bool js_says_machine(const js_title *title);

/* Call before any column is placed. It takes the choices that name a first pair. */
void js_mark_pairs(js_columns *columns, const char *choices);

/* Such as "Machine 1, Time 1, Machine 2, Time 2". The n-th time is that of the n-th machine. */
bool js_has_pairs(const js_columns *columns);
void js_place_pairs(js_columns *columns);

/* Whether two columns look like a first pair, though their titles do not say so. */
bool js_may_have_pairs(const js_columns *columns, const js_heading **machine,
                       const js_heading **time);

/* Appends the machine of such a column. */
void js_machine_of_heading(const js_heading *heading, js_text *name);

/* Fails on a title in doubt, and on a missing column that the layout needs. `key` is the job, or
 * the product for routings. */
bool js_columns_check(const js_columns *columns, js_column key, const char *path,
                      js_findings *findings, js_error *error);

/* Says how each column is read. `unit` is that of durations which name none. */
void js_columns_describe(const js_columns *columns, const char *path, double unit,
                         js_findings *findings);

/* Warns if leaving the column at this position unread may change a schedule. */
void js_warn_of_unread(const js_columns *columns, size_t position, js_text *warnings);

/* Whether its title says that it is something other than a job, a machine or its time. */
bool js_title_says_other(const js_heading *heading);

#endif

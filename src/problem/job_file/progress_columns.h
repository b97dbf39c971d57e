/* What a title says about how far the work has come. */
#ifndef JS_PROBLEM_JOB_FILE_PROGRESS_COLUMNS_H
#define JS_PROBLEM_JOB_FILE_PROGRESS_COLUMNS_H

#include "problem/job_file/columns.h"

#define JS_PIECE_WORDS "qty quantity quantities pieces pcs menge "

typedef struct {
    js_column column; /* that it may be, or JS_COLUMN_COUNT */
    bool is_sure;     /* since all its words are known */
} js_progress_title;

js_progress_title js_progress_title_of(const js_heading *heading, bool are_bookings);

/* Such as "Open qty" and "% remaining". */
bool js_says_left(const js_title *title);

/* By its title, its table, or because only the first of a job's rows has it. */
bool js_is_of_order(const js_columns *columns, const js_heading *heading);

/* For a table that says how products are made, and so knows of no order. */
void js_drop_progress_columns(js_columns *columns);

#endif

/* One table of jobs, record by record and cell by cell. */
#ifndef JS_PROBLEM_JOB_FILE_RECORDS_H
#define JS_PROBLEM_JOB_FILE_RECORDS_H

#include "format/csv_number.h"
#include "format/sheet.h"
#include "problem/job_file/columns.h"
#include "problem/job_file/filter_state.h"
#include "problem/job_file/rows.h"

/* How far a sheet's marks are read. */
typedef struct {
    size_t next;
    unsigned said; /* a bit for each note or warning that is given once */
    double unit;   /* the first that a format has shown */
} js_mark_cursor;

typedef struct js_records {
    js_instance_rows *rows;
    js_error *error;
    js_csv_reader csv;
    js_columns columns;
    js_column key; /* that says whose row it is: the job, or the product */
    bool seems_orders;
    bool has_recent_dates;
    bool follows_header;
    bool follows_remark;

    struct js_records *machine_sheet; /* with the machine of each of its times, or NULL */
    const char *first_key_part;       /* of the last record that had one, if the key has two */
    size_t last_other_cells;
    js_row_filter filter;

    js_interner status_texts;
    js_status *statuses;
    size_t status_capacity;

    js_decimal_style decimals;
    js_interner unit_texts; /* of a column of units, each with its measure */
    js_measure *unit_measures;
    size_t unit_capacity;
    js_interner timed_machines; /* that have a time in some row, if it may have outside steps */

    size_t hash_line;  /* the first row that starts with #, or 0 */
    size_t plain_line; /* the first that does not */
    size_t skipped[3]; /* rows of totals, remarks, and those that --where leaves out */
    size_t first_skipped[3];
    double time_sum;

    const js_sheet *sheet;
    js_mark_cursor marks;

    bool has_warned_of_status;
    bool shares_are_left; /* and not done */
    bool has_noted_clock;
    bool has_noted_classes;
} js_records;

#define JS_FAIL_IN_ROW(r, ...) JS_FAIL_IN_RECORD(&(r)->csv, (r)->error, __VA_ARGS__)

/* After a failure: true if it is listed, and reading may go on. */
static inline bool js_goes_on(const js_records *r) {
    return js_list_fault(r->rows->findings, r->error);
}

/* Finds the header and matches its columns. The text is split in place, and the rows' pool keeps a
 * copy of the path. Close it afterwards, also on failure. */
bool js_records_open(js_records *r, js_instance_rows *rows, const char *path, char *text,
                     js_error *error);
void js_records_close(js_records *r);

/* Moves to the next row of data, past comments, totals and the like. At the end, `csv.count` is 0.
 */
bool js_records_next(js_records *r);

/* "" for a column that is not there. */
static inline const char *js_cell_of(const js_records *r, js_column column) {
    return js_csv_field(&r->csv, r->columns.positions[column]);
}

/* In sheet_marks.c. Changes the record's fields to what a workbook's cells mean in their columns.
 */
bool js_apply_sheet_marks(js_records *r);
/* In table_units.c. Gives the timeline its unit, if it has none and this table's durations show
 * one. */
bool js_settle_unit(js_records *r);

/* carried_cells.c has these. Call the first before a table's records are read. */

bool js_choose_carried_columns(js_records *r);
bool js_carry_record(js_records *r);

/* row_filter.c has these. */

bool js_place_conditions(js_records *r);
bool js_filter_record(js_records *r, bool *is_kept);
bool js_keep_left_out_record(js_records *r);

/* Gives jobs what only records that were left out say of them. */
bool js_finish_filter(js_records *r);
void js_row_filter_destroy(js_row_filter *filter);

/* progress_cells.c has these. */

bool js_read_status(js_records *r, js_column column, js_status *status);

/* 40%, 40 and 0.4 are all 0.4. */
bool js_read_share(js_records *r, js_column column, double *share);

/* Takes what the titles say, before a table is read. */
bool js_begin_progress(js_records *r);

/* Its dates, its status and how much is left. */
bool js_read_progress(js_records *r, js_row_extra *extra);

/* cells.c has the rest. */

bool js_cell_has_value(const js_records *r, js_column column);

/* The column is there, and its cell is neither empty nor a stand-in for that. */
static inline bool js_is_given_in(const js_records *r, js_column column) {
    return js_has_column(&r->columns, column) && js_cell_has_value(r, column);
}

bool js_read_number(js_records *r, js_column column, double *value);

/* The column's measure in this row. */
bool js_read_measure(js_records *r, js_column column, js_measure *measure);

/* In the timeline's unit. It is for one piece if the measure has pieces. */
bool js_read_duration(js_records *r, js_column column, const char *text, js_measure measure,
                      double *value);

/* By the cell, its unit or its title. The column must be there. */
bool js_is_in_working_days(const js_records *r, js_column column);

/* A wait or a lead time. It sets one of the two. */
bool js_read_delay(js_records *r, js_column column, double *time, double *days);

bool js_read_fact(js_records *r, js_column column, js_fact *fact);

/* Follows an error in a column that may have been taken for something that it is not. */
bool js_offer_other_column(const js_records *r, js_column column);

#endif

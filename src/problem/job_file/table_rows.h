/* Turns the records of a table into jobs and rows. */
#ifndef JS_PROBLEM_JOB_FILE_TABLE_ROWS_H
#define JS_PROBLEM_JOB_FILE_TABLE_ROWS_H

#include "problem/job_file/records.h"

/* Checks and describes the columns. Call it before any record is read. */
bool js_begin_table(js_records *r);

/* Whether some of its times are for each piece. */
bool js_has_times_per_piece(const js_columns *columns);

/* Whether progress is given in pieces, which needs the quantity. */
bool js_counts_pieces(const js_records *r);

/* Reads all records. Those of a table of orders add no rows. */
bool js_read_table(js_records *r);

#endif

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

/* Keeps the present line for a job that may turn out to have no operation. */
bool js_note_first_row(js_records *r, uint32_t job);

/* What the present record says about a whole job. For an operation's record, `own_due` gets a due
 * date that is not the job's first. */
bool js_read_job_facts(js_records *r, uint32_t job, js_fact *own_due);

/* Reads all records. Those of a table of orders add no rows. */
bool js_read_table(js_records *r);

#endif

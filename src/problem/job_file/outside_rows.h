/* The rows of a table that are outside steps: they have a lead time, and no machine of the shop.
 * They go through the stages as rows of JS_OUTSIDE_MACHINE, until outside_steps.c takes them. */
#ifndef JS_PROBLEM_JOB_FILE_OUTSIDE_ROWS_H
#define JS_PROBLEM_JOB_FILE_OUTSIDE_ROWS_H

#include "problem/job_file/records.h"

#define JS_OUTSIDE_HINT                                                                            \
    "An outside step has no duration, and a lead time of its own in a column such as 'Lead time "  \
    "(working days)'"

/* Call before the first record. Reads a column as lead times only if some row is such a step. */
bool js_find_lead_times(js_records *r);

bool js_is_outside_record(const js_records *r);

/* For such a record, whose attributes have been read. */
bool js_add_outside_row(js_records *r, js_candidate_row row, js_row_extra extra);

#endif

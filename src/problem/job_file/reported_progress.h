/* What the rows and the bookings say about each operation at --now, before anything is concluded
 * from it. For use by work_in_process.c and booked_history.c only. */
#ifndef JS_PROBLEM_JOB_FILE_REPORTED_PROGRESS_H
#define JS_PROBLEM_JOB_FILE_REPORTED_PROGRESS_H

#include "problem/job_file/progress_tally.h"

/* One for each operation, in the scratch pool. NULL on failure. */
js_reported_progress *js_gather_progress(js_sorted_rows *s, size_t *count, js_error *error);

#endif

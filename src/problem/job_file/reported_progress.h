/* What the rows and the bookings say about each operation at --now, before anything is concluded
 * from it. For use by work_in_process.c only. */
#ifndef JS_PROBLEM_JOB_FILE_REPORTED_PROGRESS_H
#define JS_PROBLEM_JOB_FILE_REPORTED_PROGRESS_H

#include "problem/job_file/sorted_rows.h"

/* A number that nothing gives is NaN. */
typedef struct js_reported_progress {
    js_candidate_row *first; /* its rows */
    js_candidate_row *past;
    js_status status;
    double start; /* of the work that has no end yet */
    double end;
    double time_left;
    double planned;     /* the time of the row that gave time_left */
    double pieces_left; /* of `pieces` */
    double pieces;
    uint32_t machine; /* of its latest booking or its end, from 1; or 0 */
    bool is_booked;
    bool is_ahead;    /* it has a start or an end after --now */
    bool seems_short; /* its bookings finish it, but took less than half its time */
    bool is_over;     /* these four are work_in_process.c's */
    bool may_run;
    const struct js_reported_progress *follows; /* the open one before it */
    const js_candidate_row *running;
} js_reported_progress;

/* One for each operation, in the scratch pool. NULL on failure. */
js_reported_progress *js_gather_progress(js_sorted_rows *s, size_t *count, js_error *error);

#endif

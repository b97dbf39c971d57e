/* What the rows and the bookings say about each operation at --now, before anything is concluded
 * from it. For use by work_in_process.c only. */
#ifndef JS_PROBLEM_JOB_FILE_REPORTED_PROGRESS_H
#define JS_PROBLEM_JOB_FILE_REPORTED_PROGRESS_H

#include "problem/job_file/sorted_rows.h"

/* By this factor, plants make more than was ordered, and estimates are off. */
#define JS_LEEWAY 1.25

/* A number that nothing gives is NaN. */
typedef struct js_reported_progress {
    js_candidate_row *first; /* its rows */
    js_candidate_row *past;
    js_status status;
    double start; /* of the work that has no end yet */
    double end;
    double time_left;
    double planned;     /* the time of the row that gave time_left */
    double setup;       /* of that row */
    double pieces_left; /* of `pieces` */
    double pieces;
    double timed_pieces; /* that its rows' times are for */
    uint32_t machine;    /* of its latest booking or its end, from 1; or 0 */
    bool is_booked;
    bool is_ahead;       /* it has a start or an end after --now */
    bool is_called_open; /* by a status, which may be its order's */
    bool is_timed;       /* only the time of its bookings says how far it is */
    bool has_void_end;   /* since its status says that it is not finished */
    bool seems_short;    /* a status finishes it, but its bookings took under half its time */
    bool is_forgotten;   /* it has an open booking that is too old */
    bool is_over;        /* these four are work_in_process.c's */
    bool may_run;
    const struct js_reported_progress *follows; /* the open one before it */
    const js_candidate_row *running;
} js_reported_progress;

static inline bool js_is_partly_done(const js_reported_progress *o) {
    return (o->time_left > 0 && o->time_left < o->planned) ||
           (o->pieces_left > 0 && o->pieces_left < o->pieces);
}

/* One for each operation, in the scratch pool. NULL on failure. */
js_reported_progress *js_gather_progress(js_sorted_rows *s, size_t *count, js_error *error);

#endif

/* What is known of each operation at --now, as its rows and its bookings are added up. */
#ifndef JS_PROBLEM_JOB_FILE_PROGRESS_TALLY_H
#define JS_PROBLEM_JOB_FILE_PROGRESS_TALLY_H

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
    double first_start; /* of its bookings */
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
    bool has_too_many;   /* pieces done */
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

/* An operation's pieces, as its rows or its bookings count them. */
typedef struct {
    js_column counted_by;
    double amount;
    double scrapped;
    double quantity;
    uint32_t line;

    double booked_time;
    double last_end;
    double last_total;
    double booked_scrap;
    double reversed;   /* pieces of bookings that were cancelled */
    double taken_back; /* by negative numbers */
    bool counts_bookings;
    bool has_run;       /* by a booking that is more than a set-up */
    bool goes_on;       /* by a booking after --now */
    bool is_superseded; /* its open booking, by a later one */
} js_progress_tally;

typedef struct {
    js_sorted_rows *s;
    js_reported_progress *operations;
    js_progress_tally *tallies;
    size_t *firsts; /* of each job's operations, by its place */
    size_t strangers;
    bool has_falling_totals; /* so each booking counts only its own pieces */
    bool has_mixed_statuses; /* within some job, so they are the operations' own */
    bool runs_whole_jobs;    /* by those statuses */
    js_error *error;
} js_progress_gatherer;

/* Call after the rows are taken. */
bool js_take_bookings(js_progress_gatherer *g);

/* For a booked operation, once its pieces are counted. */
void js_settle_bookings(const js_progress_gatherer *g, js_reported_progress *o,
                        const js_progress_tally *t);

#endif

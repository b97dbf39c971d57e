/* What reported_progress.c and booked_progress.c share. */
#ifndef JS_PROBLEM_JOB_FILE_PROGRESS_TALLY_H
#define JS_PROBLEM_JOB_FILE_PROGRESS_TALLY_H

#include "problem/job_file/reported_progress.h"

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

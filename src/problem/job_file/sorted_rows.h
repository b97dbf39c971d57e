/* The last stages of reading. They see rows in the order of their jobs, operations and machines.
 * For use by assemble.c only. */
#ifndef JS_PROBLEM_JOB_FILE_SORTED_ROWS_H
#define JS_PROBLEM_JOB_FILE_SORTED_ROWS_H

#include "problem/job_file/rows.h"

/* How far a job had come by --now. */
typedef struct {
    double ready;
    uint32_t place; /* counted from 1 */
    bool has_begun;
    bool is_outside_only; /* it is complete at `ready` */
} js_job_progress;

/* A row's job is now its place in the order of release, and its machine and family are the shop's.
 */
typedef struct {
    js_instance_rows *file;
    js_shop *shop;
    js_pool scratch;
    uint32_t *job_at; /* the number in the file of the job at each place */
    uint32_t *place_of;
    uint32_t *in_instance; /* by place, counted from 1; 0 for a job that was complete by --now */
    js_features features;
    js_job_progress *progress;  /* by place; NULL without --now and outside steps */
    uint32_t *machine_families; /* NULL without --now */
    double *held_until;         /* by the file's number: the release of a job that has begun */
    js_booked *booked;          /* owned until the instance has it; NULL unless it is asked for */
    uint32_t *job_cells;        /* by place, one for each carried column */
    js_interner met_needs;      /* that were checked */
} js_sorted_rows;

static inline const char *js_name_at(const js_sorted_rows *s, size_t place) {
    return js_interner_key(&s->file->job_names, s->job_at[place]);
}

/* Sums of whole numbers, halves and the like are exact as they are. */
static inline void js_check_exact(js_sorted_rows *s, double time) {
    if (s->file->timeline.unit > 0 && 1024 * time != floor(1024 * time)) {
        s->features |= JS_HAS_INEXACT_TIMES;
    }
}

/* Fails if the rows of one step, or of one job, differ in a way that shows them to be more. */
bool js_check_alternatives(js_sorted_rows *s, js_error *error);

/* Where operations have due dates of their own, their job gets the last. */
bool js_settle_due_dates(js_sorted_rows *s, js_error *error);

/* work_in_process.c has these. */

static inline bool js_has_happened(const js_instance_rows *rows, const js_fact *fact) {
    return rows->now && fact->text && fact->value <= js_now(rows);
}

static inline bool js_is_ahead(const js_instance_rows *rows, const js_fact *fact) {
    return fact->text && fact->value > js_now(rows);
}

/* Call before sorting. A job that has begun is in the shop, whatever its release says. */
bool js_release_begun_jobs(js_sorted_rows *s, js_error *error);

/* Drops the operations that were finished by --now, and leaves a running one just its machine. */
bool js_drop_done_work(js_sorted_rows *s, js_error *error);

/* booked_history.c has these. They do nothing unless the bookings are read without --now. */

bool js_keep_history(js_sorted_rows *s, js_error *error);

/* Its operation counts among the steps of all jobs, outside steps included. */
bool js_keep_booked_span(js_sorted_rows *s, js_booked_span span, js_error *error);

/* outside_steps.c has these. Call the first before that, and the second after it. */

bool js_check_outside_steps(js_sorted_rows *s, js_error *error);
bool js_fold_outside_steps(js_sorted_rows *s, js_error *error);

/* In earliest_starts.c. Call between those two. It leaves a pinned operation just its machine, and
 * gives what an order or an outside step waits for to the next operation on a machine. */
bool js_settle_earliest_starts(js_sorted_rows *s, js_error *error);

/* carried_cells.c has these. Call the first before any row is dropped. */

bool js_gather_carried_cells(js_sorted_rows *s, js_error *error);
bool js_give_carried_cells(const js_sorted_rows *s, js_instance *instance, js_error *error);

/* constraint_rows.c has these. */

/* Sets the features, and drops the candidates that a job is too large for. */
bool js_check_constraints(js_sorted_rows *s, js_error *error);

/* Any of an operation's rows may give a number, and the others leave it empty or agree. Of
 * quantities, the greatest counts. */
bool js_take_operation_numbers(const js_instance_rows *file, const js_candidate_row *row,
                               js_attributes *known, js_error *error);

/* For the operation that was added last, and its rows. */
bool js_constrain_operation(js_sorted_rows *s, js_instance *instance, const js_candidate_row *rows,
                            size_t count, js_error *error);

/* Call once all jobs are there. */
bool js_link_assemblies(js_sorted_rows *s, js_instance *instance, js_error *error);

#endif

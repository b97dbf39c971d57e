/* A schedule as a table: job,operation,machine,start,end, job by job, in dates if it has them. With
 * set-ups it has setup_end too. Both tables pass on the columns that the instance carries. */
#ifndef JS_PROBLEM_INSTANCE_SCHEDULE_WRITE_H
#define JS_PROBLEM_INSTANCE_SCHEDULE_WRITE_H

#include "problem/instance/instance.h"
#include "problem/instance/plan_change.h"

/* The values of the column machine_choice. */
#define JS_ANY_MACHINE "any"
#define JS_SOONEST_MACHINE "soonest"

/* What only some plans have. Each may be NULL, and otherwise gives a column. */
typedef struct {
    const uint32_t
        *priorities;       /* for each operation; 0 for none. It brings due dates and weights too */
    const double *on_time; /* for each job: its chance of that */
    const double *latest_starts;   /* for each job; NaN for none */
    const bool *waits_for_soonest; /* for each operation; it comes with the priorities */
} js_plan_columns;

void js_schedule_write(const js_instance *instance, const js_placement *schedule,
                       const js_holdings *holdings, js_plan_columns more, js_text *csv);

/* Its dates are date cells, on the shop's wall clock. */
bool js_schedule_write_xlsx(const js_instance *instance, const js_placement *schedule,
                            const js_holdings *holdings, js_plan_columns more, js_text *file,
                            js_error *error);

/* A row for each job that is not cancelled: job,due,end,tardiness. */
void js_completions_write(const js_instance *instance, const js_placement *schedule,
                          js_plan_columns more, js_text *csv);

/* A row for each: job,operation,machine,start,old_machine,old_start,reason. */
void js_changes_write(const js_instance *instance, const js_placement *schedule,
                      const js_plan_change *changes, size_t count, js_text *csv);

/* A job's text in a carried column. If its operations differ there, it has the first few of theirs.
 * Valid until the next call with the same room. */
const char *js_carried_by_job(const js_instance *instance, size_t job, size_t column,
                              js_text *room);

#endif

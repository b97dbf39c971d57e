/* A schedule as a table: job,operation,machine,start,end, job by job, in dates if it has them. With
 * set-ups it has setup_end too. */
#ifndef JS_PROBLEM_INSTANCE_SCHEDULE_WRITE_H
#define JS_PROBLEM_INSTANCE_SCHEDULE_WRITE_H

#include "problem/instance/instance.h"

void js_schedule_write(const js_instance *instance, const js_placement *schedule,
                       const js_holdings *holdings, js_text *csv);

/* Its dates are date cells, on the shop's wall clock. */
bool js_schedule_write_xlsx(const js_instance *instance, const js_placement *schedule,
                            const js_holdings *holdings, js_text *file, js_error *error);

/* A row for each job that is not cancelled: job,due,end,tardiness. `on_time` is NULL, or each job's
 * chance of that, for one more column. */
void js_completions_write(const js_instance *instance, const js_placement *schedule,
                          const double *on_time, js_text *csv);

#endif

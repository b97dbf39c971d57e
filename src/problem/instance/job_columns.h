/* What a table says about whole jobs. It becomes numbers only at the end, since one date may show
 * how all are written, and the first release is time 0. */
#ifndef JS_PROBLEM_INSTANCE_JOB_COLUMNS_H
#define JS_PROBLEM_INSTANCE_JOB_COLUMNS_H

#include "problem/instance/columns.h"
#include "problem/instance/rows.h"

typedef struct {
    const char *text; /* borrowed; NULL if no row of the job gives it */
    double value;     /* unless it is a date */
    uint32_t line;
    bool is_date;
    bool is_serial; /* a date as a spreadsheet's day number, which `value` holds */
} js_fact;

typedef struct {
    js_fact of[JS_JOB_COLUMNS];
} js_job_facts;

/* Makes rows->jobs from one js_job_facts for each job, and completes the timeline. `order` is what
 * JS_READ_DATE_ORDER says, or "" to accept only what the dates themselves settle. */
bool js_settle_jobs(js_instance_rows *rows, js_job_facts *facts, const char *order,
                    js_error *error);

#endif

/* What one row of an event log says. */
#ifndef JS_PROBLEM_JOB_FILE_EVENTS_H
#define JS_PROBLEM_JOB_FILE_EVENTS_H

#include "problem/job_file/rows.h"

/* Appends the row's activity, without its machine: "Turning - Machine 4" is "Turning". */
void js_activity_of(const js_instance_rows *rows, const js_candidate_row *row, js_text *activity);

/* An activity's group has its name, with this after it if a machine has that name too. */
#define JS_GROUP_SUFFIX " machines"

static inline double js_event_start(const js_instance_rows *rows, const js_candidate_row *row) {
    return rows->extras[row->extra - 1].start.value;
}

static inline double js_event_end(const js_instance_rows *rows, const js_candidate_row *row) {
    return rows->extras[row->extra - 1].end.value;
}

/* NULL if its machine is always open, or is not the shop's. */
const js_hours *js_hours_of_event(const js_instance_rows *rows, const js_shop *shop,
                                  const js_candidate_row *row);

/* Work may run into time off, but an event that spans a whole night has paused for it. */
double js_time_at_work(const js_hours *hours, double from, double to);

/* Call once all events have a start and an end. */
bool js_check_is_no_plan(js_instance_rows *rows, const js_shop *shop, js_error *error);

#endif

/* What event_log.c and draft_shop.c share. */
#ifndef JS_PROBLEM_JOB_FILE_EVENT_LOG_H
#define JS_PROBLEM_JOB_FILE_EVENT_LOG_H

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

/* Writes a shop file with the machines that did the same activity, and their usual hours. */
bool js_draft_shop(const js_instance_rows *rows, js_text *json, js_error *error);

#endif

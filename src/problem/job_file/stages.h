/* The stages that take a table's rows to an instance, in the order in which job_file.c runs them.
 */
#ifndef JS_PROBLEM_JOB_FILE_STAGES_H
#define JS_PROBLEM_JOB_FILE_STAGES_H

#include "problem/job_file/rows.h"

/* A resource of the shop in the column of machines becomes a need of that operation. */
bool js_take_resources_from_machines(js_instance_rows *rows, js_error *error);

/* Turns dates into times, and completes the timeline. The facts' texts are not read after this. */
bool js_settle_moments(js_instance_rows *rows, js_error *error);

/* Multiplies the times for a piece by their jobs' quantities, checks that every job has a row, and
 * notes the defaults. */
bool js_complete_jobs(js_instance_rows *rows, js_error *error);

/* Sets each row's `operation` from its step. */
bool js_number_steps(js_instance_rows *rows, js_error *error);

/* In place of that for an event log: joins its events to operations, and releases each case at its
 * first. An activity that names a group of the shop may run on all its machines. */
bool js_join_events(js_instance_rows *rows, const js_shop *shop, js_error *error);

/* Orders jobs by release and then name, so the order of rows never matters. Fails on a repeated
 * row or a gap in a job's operations. There must be at least one row; the rows are renumbered and
 * reordered. The instance takes over the shop, also on failure. */
js_instance *js_rows_assemble(js_instance_rows *rows, js_shop *shop, js_error *error);

#endif

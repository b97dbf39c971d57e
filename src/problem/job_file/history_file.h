/* Files of jobs that are read for more than a simulation. */
#ifndef JS_PROBLEM_JOB_FILE_HISTORY_FILE_H
#define JS_PROBLEM_JOB_FILE_HISTORY_FILE_H

#include "problem/job_file/job_file.h"

/* As js_instance_read, and with `booked` if the file shows when most of its jobs were complete.
 * The jobs are the same either way. Bookings that cannot be read are an error only if the user has
 * named their file. */
js_instance *js_history_read(const char *path, const js_read_options *reading, js_error *error);

/* The work that was left at a time of a history with bookings. Its later jobs are there too, and
 * its times are behind the history's by that one's `booked->shift`. */
js_instance *js_past_day_read(const char *path, const js_instance *history, double time,
                              js_error *error);

/* Further orders for the shop of `open`, which are read as that was. They have its numbers for
 * machines and resources, and its time 0. */
js_instance *js_new_orders_read(const char *path, const js_instance *open, js_error *error);

#endif

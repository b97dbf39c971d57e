/* A table of bookings says what was done on the operations of other tables. */
#ifndef JS_PROBLEM_JOB_FILE_BOOKINGS_H
#define JS_PROBLEM_JOB_FILE_BOOKINGS_H

#include "problem/job_file/records.h"

/* Call after the other tables. */
bool js_read_bookings(js_records *r);

/* Call once the jobs' names are settled. It leaves out the bookings of other jobs. */
bool js_find_booked_jobs(js_instance_rows *rows, js_error *error);

#endif

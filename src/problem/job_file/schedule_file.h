/* Reads a schedule that jitshop wrote, also after a spreadsheet has saved it again. */
#ifndef JS_PROBLEM_JOB_FILE_SCHEDULE_FILE_H
#define JS_PROBLEM_JOB_FILE_SCHEDULE_FILE_H

#include "problem/job_file/schedule_rows.h"

enum { JS_MOST_SCHEDULE_ROWS = 5000000 };

/* For an instance that was read from a file. Its options say in which order dates are. */
bool js_schedule_file_read(js_schedule_file *file, const char *path, const js_instance *instance,
                           double from, js_error *error);

#endif

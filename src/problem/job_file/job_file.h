/* Reads a file of jobs, with its shop. The content says which format it is. Every table goes one
 * way: format/sheets.h makes text of its bytes, columns.h gives its columns meanings, table_rows.h
 * makes rows of its records, and stages.h an instance of those. */
#ifndef JS_PROBLEM_JOB_FILE_JOB_FILE_H
#define JS_PROBLEM_JOB_FILE_JOB_FILE_H

#include "problem/instance/instance.h"
#include "problem/job_file/findings.h"
#include "problem/job_file/read_options.h"

/* `path` may end in :SHEET or :INSTANCE. `reading` may be NULL. */
js_instance *js_instance_read(const char *path, const js_read_options *reading, js_error *error);

/* The same, with all that was found out. If `findings` lists faults, it has the error too. */
js_instance *js_instance_inspect(const char *path, const js_read_options *reading,
                                 js_findings *findings, js_error *error);

#endif

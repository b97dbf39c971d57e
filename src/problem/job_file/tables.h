/* Chooses the tables that hold the jobs, among a file's sheets and those of its routings. */
#ifndef JS_PROBLEM_JOB_FILE_TABLES_H
#define JS_PROBLEM_JOB_FILE_TABLES_H

#include "base/file.h"
#include "format/sheets.h"
#include "problem/job_file/rows.h"

/* FILE, or FILE:PART for a sheet or an instance of a collection. */
typedef struct {
    js_path path;
    const char *part; /* or NULL */
    js_sheets sheets;
} js_job_source;

/* `routings` has no sheets unless they were given. The rows borrow the sheets' text. */
bool js_read_tables(js_instance_rows *rows, js_job_source *jobs, js_job_source *routings,
                    js_job_source *bookings, js_error *error);

#endif

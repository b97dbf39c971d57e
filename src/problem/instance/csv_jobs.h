/* Reads a table of jobs, with a row for each candidate machine. */
#ifndef JS_PROBLEM_INSTANCE_CSV_JOBS_H
#define JS_PROBLEM_INSTANCE_CSV_JOBS_H

#include "format/csv.h"
#include "problem/instance/read_options.h"
#include "problem/instance/rows.h"

/* `csv` is at the header, as js_find_header leaves it. */
bool js_instance_csv_parse(js_instance_rows *rows, js_csv_reader *csv,
                           const js_read_options *reading, js_error *error);

#endif

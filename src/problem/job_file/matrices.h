/* Tables with a row for each job and numbered columns, as textbooks print them. One sheet may have
 * the times, and another the machines. */
#ifndef JS_PROBLEM_JOB_FILE_MATRICES_H
#define JS_PROBLEM_JOB_FILE_MATRICES_H

#include "problem/job_file/records.h"

/* Fails if its numbers do not seem to be a job's times. */
bool js_check_matrix(const js_records *r);

typedef enum { JS_NO_MATRIX, JS_MATRIX_OF_TIMES, JS_MATRIX_OF_MACHINES } js_matrix_kind;

js_matrix_kind js_kind_of_matrix(const js_records *table, const char *sheet);

/* Each record of the times is then read with the record of the machines in the same place. */
bool js_pair_sheets(js_records *times, js_records *machines);

#endif

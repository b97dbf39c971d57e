/* Joins jobs and families whose names differ only in case or spaces. */
#ifndef JS_PROBLEM_JOB_FILE_JOB_NAMES_H
#define JS_PROBLEM_JOB_FILE_JOB_NAMES_H

#include "problem/job_file/rows.h"

/* Two such jobs stay apart if the rows show that they are two. */
bool js_settle_job_names(js_instance_rows *rows, js_error *error);

/* The number of a family of the file, counted from 1, among the shop's. It gets the spelling of
 * the shop's set-ups, or else its first. NULL on failure; the rows' pool owns the array. */
uint32_t *js_families_in_shop(js_instance_rows *rows, js_shop *shop, js_error *error);

#endif

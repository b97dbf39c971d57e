#ifndef JS_PROBLEM_JOB_FILE_DRAFT_SHOP_H
#define JS_PROBLEM_JOB_FILE_DRAFT_SHOP_H

#include "problem/job_file/rows.h"

/* Writes a shop file with the machines that did the same activity, and their usual hours. */
bool js_draft_shop(const js_instance_rows *rows, js_text *json, js_error *error);

#endif

/* Orders in one table, and their operations in another. */
#ifndef JS_PROBLEM_JOB_FILE_ROUTINGS_H
#define JS_PROBLEM_JOB_FILE_ROUTINGS_H

#include "problem/job_file/records.h"

/* The column that both have: the job, or else the product. JS_COLUMN_COUNT for neither. */
js_column js_join_column(const js_columns *orders, const js_columns *routings);

bool js_read_orders_with_routings(js_records *orders, js_records *routings);

#endif

/* An earlier plan's rows, as the steps that gave them. */
#ifndef JS_PLAN_OLD_PLAN_H
#define JS_PLAN_OLD_PLAN_H

#include "plan/order_book.h"
#include "problem/job_file/schedule_file.h"

/* Puts the rows in the order of a plan's steps. Each batch begins with the operation that led it,
 * whose set-up and needs it had. */
bool js_sort_old_plan(const js_order_book *book, js_schedule_file *file, js_error *error);

/* A run takes every waiting job to set off at its start. This spares those that have had time for
 * their transport, where the earlier plan counts on them. */
bool js_end_past_transports(js_order_book *book, const js_schedule_file *file, js_error *error);

/* For a row and the one before it on its machine. */
bool js_share_batch(const js_order_book *book, const js_scheduled *before, const js_scheduled *row);

#endif

/* Whether anything has happened that an earlier plan did not foresee. */
#ifndef JS_PLAN_NEWS_H
#define JS_PLAN_NEWS_H

#include "plan/order_book.h"
#include "problem/job_file/schedule_rows.h"

/* By so much may a time of that plan differ, and still be the same. */
double js_old_time_tolerance(const js_order_book *book);

/* `rows` has each operation's row in the earlier plan, or NULL. `steps` follow that plan, and give
 * the schedule `followed`. `latest` has room for each machine. */
bool js_has_news(const js_order_book *book, const js_plan_step *steps,
                 const js_scheduled *const *rows, const js_placement *followed, uint32_t *latest);

#endif

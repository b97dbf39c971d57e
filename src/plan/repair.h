/* Repairs an earlier plan: it moves as few operations as will give nearly all that a new plan
 * would gain. */
#ifndef JS_PLAN_REPAIR_H
#define JS_PLAN_REPAIR_H

#include "plan/moved_work.h"
#include "plan/runner.h"
#include "plan/search.h"
#include "problem/job_file/schedule_rows.h"

/* Starts as {0}. The arrays are for each of the book's operations. */
typedef struct {
    js_schedule_file file;
    const js_scheduled **rows; /* NULL for new work */
    js_old_place *places;
    js_placement *followed; /* the old plan as it would go today, with any new work put in */
    js_run_result followed_result;
    bool has_changed; /* anything that the old plan shows */
    js_pool pool;
} js_repair;

/* Reads the schedule at `path`. Destroy the repair afterwards, also on failure. */
bool js_repair_read(js_repair *repair, js_order_book *book, const char *path, js_error *error);
void js_repair_destroy(js_repair *repair);

/* Makes the old plan the search's best. `others` is a schedule that gives new work its place. */
bool js_follow_old_plan(js_repair *repair, js_search *search, js_plan_runner *runner,
                        const js_placement *others, js_error *error);

/* Goes on from there, with this share of the budget at most. `given` is as for js_improve. */
bool js_repair_plan(js_repair *repair, js_search *search, js_plan_runner *runner,
                    const js_policy *given, double share, js_error *error);

#endif

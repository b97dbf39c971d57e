/* The planner's search for dispatch lists, for a shop in which something is left to chance. */
#ifndef JS_PLAN_LIST_PLAN_H
#define JS_PLAN_LIST_PLAN_H

#include "plan/book_snapshot.h"
#include "plan/search.h"
#include "robust/list_search.h"

/* Starts as {0}, and must not move. */
typedef struct {
    js_search *search;
    js_book_snapshot snapshot;
    js_list_search lists;
    js_dispatch_list list; /* the best so far, with the book's numbers */
    size_t counted_runs;
    double next_report; /* a share of the budget */
    js_span stage;      /* from and to which share of the search's budget the present one goes */
} js_list_plan;

/* Whether enough of the budget is left to choose a first list. */
bool js_has_room_for_lists(js_search *search);

/* It borrows the starting policy. Destroy it afterwards, also on failure. */
bool js_list_plan_create(js_list_plan *plan, js_search *search, const js_policy_code *policy,
                         js_error *error);
void js_list_plan_destroy(js_list_plan *plan);

/* These three end early at a stop, without failing. */

/* `schedule` is NULL, or gives one more list to choose from. */
bool js_list_plan_begin(js_list_plan *plan, const js_placement *schedule, js_error *error);

/* Puts the operations that have a priority in that order. The others, with 0, keep their keys. */
bool js_list_plan_take_over(js_list_plan *plan, const uint32_t *priorities,
                            const bool *waits_for_soonest, js_error *error);

/* With this share of what is left of the budget. `is_free` is as for js_tune_list, for the book's
 * jobs. */
bool js_list_plan_tune(js_list_plan *plan, const bool *is_free, double share, js_error *error);

/* Numbers the operations that are yet to start from 1, and gives the others 0. */
bool js_number_list(const js_list_plan *plan, uint32_t *priorities, bool *waits_for_soonest,
                    js_error *error);

#endif

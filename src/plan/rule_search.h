/* The first search changes what a dispatching policy does, so one change can reorder the whole
 * plan. It tunes the policy's constants to these jobs, and then the weights that it sees. */
#ifndef JS_PLAN_RULE_SEARCH_H
#define JS_PLAN_RULE_SEARCH_H

#include "plan/runner.h"
#include "plan/search.h"
#include "rule/rule.h"

/* Runs the policy that the plan starts from, and copies it: `given`, or else the best built-in one
 * that there is time to try. It runs one whatever the budget, and says how long that took. */
bool js_run_first_policy(js_search *search, const js_policy *given, js_policy *chosen,
                         js_kept_run *run, double *seconds, js_error *error);

/* Starts from the best of `given`, which may be NULL, and the built-in policies. With no time for
 * any, it leaves the search as it is. */
bool js_search_rules(js_search *search, const js_policy *given, double share, js_error *error);

/* For a policy on the book. NULL on failure. */
struct js_code_cache *js_plan_code_cache(const js_order_book *book, js_engine engine,
                                         js_error *error);

#endif

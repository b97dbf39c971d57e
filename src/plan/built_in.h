/* The policies that the planner tries first. */
#ifndef JS_PLAN_BUILT_IN_H
#define JS_PLAN_BUILT_IN_H

#include "front/policy_set.h"
#include "plan/goal.h"

/* Appends those that suit the goal. With `scaled`, each sequencing rule is a multiple of W even if
 * the goal has no weights. */
bool js_add_built_in_policies(js_policy_set *set, const js_order_book *book, const js_goal *goal,
                              bool scaled, js_error *error);

#endif

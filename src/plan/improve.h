/* The search for the best plan with the planned times, stage by stage. */
#ifndef JS_PLAN_IMPROVE_H
#define JS_PLAN_IMPROVE_H

#include "plan/search.h"

/* With this share of what is left of the budget. Only a search that gets all of it goes on to lower
 * the flow time. `given` is the user's policy, or NULL. A stop is no failure. */
bool js_improve(js_search *search, const js_policy *given, double share, js_error *error);

#endif

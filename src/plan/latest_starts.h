/* How long each order that has not begun may be held back. docs/reference/plan.md says what counts
 * as safe. */
#ifndef JS_PLAN_LATEST_STARTS_H
#define JS_PLAN_LATEST_STARTS_H

#include "plan/replay.h"

/* For the search's best plan, which has this schedule and which the floor follows as `follower`
 * says. `starts` gets one for each job, or NaN. What there is no time to check stays at the planned
 * start. */
bool js_find_latest_starts(double *starts, js_search *search, const js_placement *schedule,
                           const js_follower *follower, const js_stop *stop, js_error *error);

#endif

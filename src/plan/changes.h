/* What a repair has changed, and why. */
#ifndef JS_PLAN_CHANGES_H
#define JS_PLAN_CHANGES_H

#include "plan/repair.h"
#include "problem/instance/plan_change.h"

/* Starts as {0}, and owns all. */
typedef struct {
    js_plan_change *items; /* new and moved operations, in the plan's order */
    size_t count;
    size_t moved;      /* of those */
    size_t delayed;    /* others, which keep their place and start later */
    bool *became_late; /* for each job; NULL unless the plan is a repair */
    js_pool reasons;
} js_plan_changes;

/* For the search's best plan, which has this schedule. */
bool js_list_changes(js_plan_changes *changes, const js_repair *repair, const js_search *search,
                     const js_placement *schedule, js_error *error);
void js_changes_destroy(js_plan_changes *changes);

#endif

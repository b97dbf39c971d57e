/* The ways to a plan: with the planned times alone, under chance, and from an earlier plan. Each
 * leaves the search's best steps, their run, and any dispatch lists. */
#ifndef JS_PLAN_PLANNER_H
#define JS_PLAN_PLANNER_H

#include "plan/list_plan.h"
#include "plan/repair.h"
#include "plan/replay.h"

/* Its user sets the first group, and destroys the rest. It must not move. */
typedef struct {
    js_search *search;
    const js_policy *given; /* or NULL */
    js_policy_code code;    /* of the starting policy */
    js_plan_runner runner;
    js_kept_run kept;    /* at first the starting policy's run, and then the plan's */
    js_plan_step *steps; /* working memory, which may change places with the search's best */
    double end;          /* of all the time, which is later than the search's */

    js_list_plan lists;
    bool follows_lists;
} js_planner;

bool js_plan_as_planned(js_planner *planner, js_error *error);
bool js_plan_under_chance(js_planner *planner, js_error *error);
bool js_plan_by_repair(js_planner *planner, js_repair *repair, js_error *error);

/* For what comes after the search. After an interrupt, that still gets a moment. */
js_stop js_stop_of_replays(js_planner *planner);

js_follower js_follower_of(const js_planner *planner);

#endif

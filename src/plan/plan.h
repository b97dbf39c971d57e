/* Searches for the best schedule of one order book. docs/reference/plan.md describes the method. */
#ifndef JS_PLAN_PLAN_H
#define JS_PLAN_PLAN_H

#include "eval/settings.h"
#include "plan/changes.h"
#include "plan/replay.h"

#define JS_PLAN_SECONDS 5.0
#define JS_BUILT_IN_ID "built-in"

typedef struct {
    js_evaluator_settings evaluator; /* its stop's flag ends the search, with the best so far */
    const js_policy *policy;         /* or NULL */
    size_t objective;
    double seconds; /* these two are 0 if not given */
    size_t evaluations;
    const char *freeze; /* these two are NULL, or as js_freeze takes them */
    const char *freeze_for;
    js_plan_progress_fn *on_progress; /* optional */
    void *context;
    const char *policy_id;       /* for the advice, with a policy */
    double seconds_spent;        /* of the seconds, such as for reading the jobs */
    const char *repair;          /* NULL, or the schedule of an earlier plan */
    const js_scenario *arrivals; /* NULL, or the orders that are still to come */
} js_plan_settings;

/* Owns its arrays. */
typedef struct {
    js_placement *schedule;
    js_holdings holdings;
    js_run_result result;
    js_policy policy; /* that it started from */
    js_run_result policy_result;
    js_replays replays;   /* of the plan, and second of that policy */
    uint32_t *priorities; /* these two are NULL unless the floor follows dispatch lists */
    bool *waits_for_soonest;
    double *latest_starts;    /* for each job */
    js_plan_changes changes;  /* these four are of a repair */
    js_run_result old_result; /* if the earlier plan were followed as it is */
    bool is_unchanged;
    bool may_hide_changes; /* the earlier plan's file has no due dates */
    size_t evaluations;
    size_t frozen;
    double makespan_bound; /* no plan of these jobs ends earlier */
    bool is_optimal;       /* proven so, in the objective */
    js_text warnings;      /* these two have a line each */
    js_text advice;        /* if the live policy would do better */
} js_plan;

/* For an instance that was read from a file. Destroy the plan also on failure. */
bool js_plan_create(js_plan *plan, const js_instance *instance, const js_plan_settings *settings,
                    js_error *error);
void js_plan_destroy(js_plan *plan);

#endif

/* What a trial costs in the search for dispatch lists. Lateness is often a rare event, so a job is
 * charged as if it might end somewhat later. That puts a price on slack that is nearly used up. */
#ifndef JS_ROBUST_TRIAL_COST_H
#define JS_ROBUST_TRIAL_COST_H

#include "robust/list_trials.h"

typedef struct {
    const js_objective *objective;
    double now;
    double mean_time;  /* of an operation */
    double flow_price; /* so that flow time breaks ties */
} js_cost_model;

js_cost_model js_cost_model_for(const js_snapshot *snapshot, size_t objective);

typedef struct {
    double end;
    double cost;
} js_job_outcome;

/* `job` is one of the future's. If the objective is a mean, the jobs' costs add up to the trial's.
 */
js_job_outcome js_job_outcome_of(const js_cost_model *model, const js_trial *trial, size_t job);

double js_trial_cost(const js_cost_model *model, const js_trial *trial);

#endif

/* Measures what rollouts gain for a trained front, on orders that training has not seen. */
#ifndef JS_TRAIN_ROLLOUT_TRIAL_H
#define JS_TRAIN_ROLLOUT_TRIAL_H

#include "eval/settings.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"

/* Fails unless fresh orders can be made for it. */
bool js_check_rollouts_can_be_tried(const js_workload *workload, js_error *error);

/* Sets the front's `rollouts`, for its first objective and the member that is best in that. If the
 * time is up, it takes the runs that are done. With too few of those, or with an unstable one, it
 * sets {0} and adds a warning. */
bool js_try_rollouts(js_policy_set *front, const js_workload *workload, size_t futures,
                     js_evaluator_settings running, js_text *warnings, js_error *error);

#endif

/* A whole simulation in which rollouts make the decisions. */
#ifndef JS_ROLLOUT_RUN_H
#define JS_ROLLOUT_RUN_H

#include "rollout/rollouts.h"
#include "sim/simulate.h"

/* As js_simulate. `stop` may be NULL. */
bool js_simulate_with_rollouts(js_simulation *simulation, const js_run *run, js_rollouts *rollouts,
                               const js_stop *stop, js_run_result *result, js_error *error);

#endif

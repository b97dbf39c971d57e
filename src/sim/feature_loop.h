/* The event loop for an instance with features. For use inside sim only. */
#ifndef JS_SIM_FEATURE_LOOP_H
#define JS_SIM_FEATURE_LOOP_H

#include "sim/run.h"

bool js_simulate_features(js_simulator *simulator, const js_run *run, js_run_result *result,
                          js_error *error);

#endif

/* The event loop for an instance with features. For use inside sim only. */
#ifndef JS_SIM_PLANT_RUN_H
#define JS_SIM_PLANT_RUN_H

#include "sim/simulate.h"

bool js_simulate_plant(js_simulator *simulator, const js_run *run, js_run_result *result,
                       js_error *error);

#endif

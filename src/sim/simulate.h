/* Runs a policy from the start of a run to its end. simulation.h has the model, and the steps. */
#ifndef JS_SIM_SIMULATE_H
#define JS_SIM_SIMULATE_H

#include "sim/run/run.h"

/* Its memory is reused from run to run. */
typedef struct js_simulation js_simulation;

js_simulation *js_simulation_create(js_error *error);
void js_simulation_destroy(js_simulation *s);

/* For all that it runs from now on. */
void js_simulation_use_loops(js_simulation *s, js_loops loops);

/* Afterwards the simulation is good only for beginning again. */
bool js_simulate(js_simulation *s, const js_run *run, js_run_result *result, js_error *error);

#endif

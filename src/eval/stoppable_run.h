/* A simulation that a stop can end on its way. With thousands of jobs in a queue, one takes
 * seconds. */
#ifndef JS_EVAL_STOPPABLE_RUN_H
#define JS_EVAL_STOPPABLE_RUN_H

#include "base/stop.h"
#include "sim/simulate.h"

/* As js_simulate, unless it is stopped. After that the simulation is good only for a new run. */
bool js_simulate_unless_stopped(js_simulation *simulation, const js_run *run, const js_stop *stop,
                                js_run_result *result, js_error *error);

#endif

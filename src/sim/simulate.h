/* The simulator: runs a policy on an instance. At one instant, things happen in this order:
 *
 *  1. Every operation that ends now leaves its machine.
 *  2. The next operations of those jobs are routed, in the order of the machines they left; then
 *     the jobs released now, in job order. Each routing decision sees the earlier ones.
 *  3. Each idle machine with a queue starts one operation.
 *
 * Cancellations, breakdowns, repairs and the ends of transports come between 1 and 2.
 * In the event order pick-first, a machine whose operation ends alone in its instant picks
 * before 2. A rule is asked only when there are at least two rows to choose from. */
#ifndef JS_SIM_SIMULATE_H
#define JS_SIM_SIMULATE_H

#include "sim/run.h"

/* All memory is reserved before the first event. Otherwise it fails only on endless breakdowns. */
bool js_simulate(js_simulator *simulator, const js_run *run, js_run_result *result,
                 js_error *error);

#endif

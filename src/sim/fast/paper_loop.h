/* The fast loop for a whole run in the paper's shop. It keeps only the queues, and no shop state,
 * so it cannot stop on the way. For use inside sim only. */
#ifndef JS_SIM_FAST_PAPER_LOOP_H
#define JS_SIM_FAST_PAPER_LOOP_H

#include "base/arena.h"
#include "sim/run/run.h"

/* The shop has no features, and the policy pushes and reads nothing of a shop state. */
bool js_suits_paper_loop(const js_run *run);

bool js_run_paper_loop(const js_run *run, js_loops loops, js_block *memory, js_run_result *result,
                       js_error *error);

#endif

/* The simulator: runs a policy on an instance. At one instant, things happen in this order:
 *
 *  1. Every operation that ends now leaves its machine.
 *  2. The next operations of those jobs are routed, in the order of the machines they left; then
 *     the jobs released now, in job order. Each routing decision sees the earlier ones.
 *  3. Each idle machine with a queue starts one operation.
 *
 * In a plant, cancellations, breakdowns, repairs and the ends of journeys come between 1 and 2.
 * A rule is asked only when there are at least two rows to choose from. */
#ifndef JS_SIM_SIMULATE_H
#define JS_SIM_SIMULATE_H

#include "sim/instance.h"
#include "sim/objective.h"

/* Where and when one operation ran. */
typedef struct {
    double start; /* of its set-up, if it has one */
    double end;
    uint32_t machine; /* JS_NO_MACHINE if its job was cancelled before it started */
    double setup_end;
} js_placement;

typedef struct {
    const js_instance *instance;
    js_chooser jsr;
    js_chooser mar;         /* may be {0} when no operation has a choice of machine */
    uint64_t seed;          /* for RND, breakdowns and actual times */
    js_placement *schedule; /* NULL, or one for each of the instance's operations */
} js_run;

typedef enum {
    JS_RUN_COMPLETE,
    JS_RUN_UNSTABLE,    /* a limit of the instance was passed */
    JS_RUN_OUT_OF_JOBS, /* an endless instance was too short: run again on a longer one */
} js_run_status;

typedef struct {
    js_run_status status;
    js_tally tally;    /* of the measured jobs */
    size_t operations; /* completed, warm-up included */
} js_run_result;

/* Working memory for one run at a time, reused from run to run. */
typedef struct js_simulator js_simulator;

js_simulator *js_simulator_create(js_error *error);
void js_simulator_destroy(js_simulator *simulator);

/* All memory is reserved before the first event. Otherwise it fails only on endless breakdowns. */
bool js_simulate(js_simulator *simulator, const js_run *run, js_run_result *result,
                 js_error *error);

#endif

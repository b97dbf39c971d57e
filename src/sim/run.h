/* One simulation: what it is given, and what it gives. */
#ifndef JS_SIM_RUN_H
#define JS_SIM_RUN_H

#include "problem/instance/instance.h"
#include "sim/draws.h"
#include "sim/objective.h"

#define JS_NO_OPERATION UINT32_MAX

/* A plan for machines to follow. A listed operation must have one candidate, and all that it waits
 * for must be listed with a lower rank, or have started before the run. */
typedef struct js_work_lists {
    const uint32_t *first; /* for each machine; the others are for each operation */
    const uint32_t *next;
    const uint32_t *ranks;
    const bool *joins_batch; /* of the one before it, if it fits. The machine then waits for it */
    /* A frozen operation starts no earlier, and gives way to no urgent job. NaN for the others,
     * which start no earlier than `frozen_until`. */
    const double *frozen_starts;
    double frozen_until;
    /* NULL, or the plan's schedule. A machine then waits for an operation only until that should
     * have started, and after that takes the first on its list that is there. */
    const js_placement *planned;
} js_work_lists;

typedef struct {
    const js_instance *instance;
    js_chooser jsr;
    js_chooser mar;         /* may be {0} when no operation has a choice of machine */
    uint64_t seed;          /* for RND, breakdowns and actual times */
    js_placement *schedule; /* NULL, or one for each of the instance's operations */
    js_draws draws;         /* optional: those of the seed, drawn beforehand */
    bool portable;          /* runs the loop for CPUs without AVX2, on any CPU */
    js_routing routing;
    bool passes_over;           /* as js_policy_passes_over says */
    js_holdings *holdings;      /* NULL, or empty: gets who served which operation when */
    const js_work_lists *lists; /* or NULL */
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
    size_t rows;       /* that the sequencing rule was shown */
} js_run_result;

/* Working memory for one run at a time, reused from run to run. */
typedef struct js_simulator js_simulator;

js_simulator *js_simulator_create(js_error *error);
void js_simulator_destroy(js_simulator *simulator);

#endif

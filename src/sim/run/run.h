/* One simulation from its start: what it is given, and what it gives. */
#ifndef JS_SIM_RUN_RUN_H
#define JS_SIM_RUN_RUN_H

#include "sim/future/future.h"
#include "sim/run/objective.h"
#include "sim/state/work_lists.h"

typedef struct {
    js_future future;
    js_chooser jsr;
    js_chooser mar; /* may be {0} when no operation has a choice of machine */
    js_routing routing;
    bool passes_over;           /* as js_policy_passes_over says */
    const js_work_lists *lists; /* or NULL */
    js_placement *schedule;     /* NULL, or one for each of the instance's operations */
    js_holdings *holdings;      /* NULL, or empty. With a schedule, it gets the waits too */
} js_run;

typedef enum {
    JS_RUN_COMPLETE,
    JS_RUN_UNSTABLE,    /* a limit of the instance was passed */
    JS_RUN_OUT_OF_JOBS, /* an endless instance was too short: run again on a longer one */
    JS_RUN_UNFINISHED,  /* it has not come to its end yet */
} js_run_status;

typedef struct {
    js_run_status status;
    js_tally tally;    /* of the measured jobs */
    size_t operations; /* completed, warm-up included */
    size_t rows;       /* that the sequencing rule was shown, other than as columns */
} js_run_result;

/* A job as a tally counts it. */
typedef struct {
    double time;
    double due;
    double weight;
} js_completed_job;

/* Which code runs while the policy decides. All give the same bits. */
typedef enum {
    JS_FASTEST_LOOPS,
    JS_PORTABLE_LOOPS, /* those for CPUs without AVX2 */
    JS_NO_FAST_LOOPS,  /* the general path alone, with no columns, centres or rankings */
} js_loops;

#endif

/* All that a shop knows at one moment, and nothing that it does not.
 *
 * It has the jobs that are in the shop, and those that they are tied to as parts or assemblies. It
 * has no later job, actual time, cancellation, breakdown or seed, and points at nothing that has.
 * So a simulation that goes on from a snapshot cannot cheat. Its size follows from the open jobs
 * alone. Once taken it is only read, so threads share it. */
#ifndef JS_SIM_COPY_SNAPSHOT_H
#define JS_SIM_COPY_SNAPSHOT_H

#include "base/arena.h"
#include "problem/instance/copy_jobs.h"
#include "sim/state/shop_state.h"

typedef struct {
    js_shop_state state;
    js_instance *jobs;  /* the state's, which it owns */
    js_job_moves moves; /* for their numbers in the original; it has no `from` */
    js_shop shop;
    js_block memory;
    bool is_of_file; /* which does not say for how long each machine has been up */
} js_snapshot;

/* Of a simulation's state or a dispatcher's, also at a decision point. It borrows the policy's code
 * and the shop's tables. A state that follows a plan's work lists is refused. */
js_snapshot *js_snapshot_take(const js_shop_state *state, js_error *error);

/* Of a run on a file of open orders that has just begun. With `is_announced`, the file's later jobs
 * and its shop's listed breakdowns are known too, since the user has said that they will come. */
js_snapshot *js_snapshot_of_file(const js_shop_state *state, bool is_announced, js_error *error);

void js_snapshot_destroy(js_snapshot *snapshot);

/* Takes the further families and the actual times of the same shop as js_scenario_adapt gives it.
 * Call it before the snapshot is shared. */
void js_snapshot_expect(js_snapshot *snapshot, const js_shop *of_arrivals);

#endif

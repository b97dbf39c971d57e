/* A short run is enough to tell a poor policy from a good one. So auto searches on each scenario at
 * several lengths, and moves on to the longer ones as its policies get closer to each other. */
#ifndef JS_PROBLEM_WORKLOAD_SHORT_RUNS_H
#define JS_PROBLEM_WORKLOAD_SHORT_RUNS_H

#include "problem/workload/workload.h"

enum { JS_RUN_LENGTHS = 4 };

/* All of a workload's scenarios at the shortest length, then all at the next, and so on. None is
 * longer than its scenario. They borrow from the workload, so free only their `sources`.
 * Arrivals end with the last job that counts, unless they have to be `endless`. */
bool js_make_short_runs(js_workload *runs, const js_workload *workload, bool endless,
                        js_error *error);

#endif

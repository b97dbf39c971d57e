/* A race needs many sources, so that a few can stand for all. A workload with few scenarios is
 * therefore searched on several short runs of each. */
#ifndef JS_PROBLEM_WORKLOAD_SHORT_RUNS_H
#define JS_PROBLEM_WORKLOAD_SHORT_RUNS_H

#include "problem/workload/workload.h"

/* Whether it has only scenarios, and too few of them. */
bool js_suits_short_runs(const js_workload *workload);

/* Fills an empty workload. Destroy it afterwards, also on failure. */
bool js_make_short_runs(js_workload *runs, const js_workload *workload, js_error *error);

#endif

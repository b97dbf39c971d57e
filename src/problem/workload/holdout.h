/* Keeps the latest jobs of a history out of training. They are scored in a run of the whole
 * history, so that they meet a shop as full as it was. */
#ifndef JS_PROBLEM_WORKLOAD_HOLDOUT_H
#define JS_PROBLEM_WORKLOAD_HOLDOUT_H

#include "problem/workload/workload.h"

/* A quarter if every source is a file with dates or a shop, and can be cut; otherwise 0. */
double js_default_holdout(const js_workload *workload);

/* Cuts each file down to its earlier jobs. Jobs that are released together stay together. */
bool js_workload_hold_back(js_workload *workload, double percent, js_error *error);

/* Makes an empty workload measure what the other has held back. It borrows from that one. */
bool js_workload_of_held_back(js_workload *held, const js_workload *workload, js_error *error);

/* Makes each file measure only the jobs that training would hold back. */
bool js_workload_measure_latest(js_workload *workload, double percent, js_error *error);

#endif

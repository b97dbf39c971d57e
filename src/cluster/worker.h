/* Runs work units on one workload, on this rank's threads and for this rank's processor. It keeps
 * the instances and the code of recent work units. */
#ifndef JS_CLUSTER_WORKER_H
#define JS_CLUSTER_WORKER_H

#include "cluster/work_unit.h"
#include "eval/settings.h"

typedef struct js_worker js_worker;

/* Borrows the workload. The settings' seed and workers are not used. */
js_worker *js_worker_create(const js_workload *workload, js_evaluator_settings settings,
                            js_error *error);
void js_worker_destroy(js_worker *worker);

/* Fills in the tasks' results, and the rules that it compiled for them. */
bool js_worker_run(js_worker *worker, js_work_unit *unit, js_evaluator_totals *cost,
                   js_error *error);

#endif

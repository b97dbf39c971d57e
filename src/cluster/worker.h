/* Runs errands on one workload, on this rank's threads and for this rank's processor. It keeps the
 * instances and the code of recent errands. */
#ifndef JS_CLUSTER_WORKER_H
#define JS_CLUSTER_WORKER_H

#include "cluster/work_unit.h"
#include "eval/settings.h"

typedef struct js_hand js_hand;

/* Borrows the workload. The settings' seed and crew are not used. */
js_hand *js_hand_create(const js_workload *workload, js_evaluator_settings settings,
                        js_error *error);
void js_hand_destroy(js_hand *hand);

/* Fills in the tasks' results, and the rules that it compiled for them. */
bool js_hand_run(js_hand *hand, js_errand *errand, js_evaluator_totals *cost, js_error *error);

#endif

/* A front for a run that is stopped before any policy has met all its instances. It has the best
 * of those that have met the first one. */
#ifndef JS_TRAIN_FIRST_FRONT_H
#define JS_TRAIN_FIRST_FRONT_H

#include "eval/batch.h"
#include "eval/settings.h"
#include "evo/settings.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"

/* Starts with just the front's objectives. */
typedef struct {
    js_policy_set front;
    const js_source *source; /* and replication, of the first simulation */
    size_t replication;
    size_t evaluations;
} js_first_front;

/* A js_batch_watcher, whose context is a js_first_front. */
bool js_first_front_note(void *context, const js_batch *batch, js_error *error);

/* If it is still empty, it gets a classic policy, for one more simulation. */
bool js_first_front_fill(js_first_front *first, const js_train_settings *settings,
                         const js_workload *workload, js_evaluator_settings running,
                         js_error *error);

#endif

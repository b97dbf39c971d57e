/* A batch is the simulations that an evaluator wants at one time. It runs them on its own threads,
 * or gives them to workers (workers.h). */
#ifndef JS_EVAL_BATCH_H
#define JS_EVAL_BATCH_H

#include "eval/replication.h"

#include <stdatomic.h>

enum { JS_BATCH_REPLICATIONS = 1024 };

typedef struct {
    size_t replication;
    size_t policy;
    bool shared; /* a different policy needs this score too */

    bool done; /* out; not if its policy was dropped, or the batch stopped */
    size_t operations;
    size_t rows;
    js_score score;
} js_task;

/* All borrowed. */
typedef struct js_batch {
    const js_policy *policies;
    const js_policy_code *codes;
    size_t policy_count;
    atomic_bool *dropped; /* for each policy; NULL if the unstable ones go on */

    js_replication *replications;
    size_t replication_count;
    /* Or NULL. It may be called twice for one. */
    void (*after_replication)(js_replication *replication);

    js_task *tasks; /* replication by replication, so that an instance stays in the caches */
    size_t task_count;
    bool begins_evaluation;
    js_stop stop;
    js_rollout_settings rollouts;
} js_batch;

/* One for each thread. */
typedef struct {
    js_simulation **items;
    size_t count;
} js_simulations;

/* Destroy them afterwards, also on failure. */
bool js_simulations_create(js_simulations *simulations, size_t threads, js_error *error);
void js_simulations_destroy(js_simulations *simulations);

/* It tells the cache that made the codes how long the queues were. */
bool js_batch_simulate(const js_batch *batch, js_code_cache *cache, js_simulations simulations,
                       js_error *error);

#endif

/* Policies x instances -> scores, on several threads. A score depends on the policy, the workload,
 * the seed, the replications and the rollouts alone: not on the engine, the threads or what is
 * cached. */
#ifndef JS_EVAL_EVALUATOR_H
#define JS_EVAL_EVALUATOR_H

#include "eval/settings.h"
#include "eval/totals.h"
#include "problem/workload/workload.h"
#include "sim/run/objective.h"

typedef struct {
    const js_policy *policies;
    size_t count;
    /* Of each scenario. A file has only one, unless chance plays a part in its shop. */
    size_t first_replication;
    size_t replications;
    bool keeps_instances; /* for the next evaluation, if they are few; it changes no score */

    js_score *scores; /* out: each policy's mean over the sources */
    /* Out, or NULL: each policy's mean for each source, policy by policy. Without it, a policy is
     * dropped as soon as one run shows it unstable. */
    js_score *source_scores;
    /* NULL, or which of the `source_scores` to work out. The others stay, and count in the means. A
     * policy is dropped when one run shows it unstable; only its mean is then to be relied on. */
    const bool *wanted;

    /* Optional; called on the caller's thread with the share that is done, also after a failure. */
    void (*progress)(void *context, double share);
    void *progress_context;
} js_evaluation;

typedef struct js_evaluator js_evaluator;

/* Borrows the workload, which must not be empty. */
js_evaluator *js_evaluator_create(const js_workload *workload, js_evaluator_settings settings,
                                  js_error *error);
void js_evaluator_destroy(js_evaluator *evaluator);

/* In place of its settings'. Simulations that a stopped evaluation has finished stay in the cache.
 */
void js_evaluator_set_stop(js_evaluator *evaluator, js_stop stop);

/* What the times among its totals are read from, in place of js_seconds. */
void js_evaluator_set_clock(js_evaluator *evaluator, double (*seconds)(void));

/* A watcher is shown each batch (batch.h) afterwards, also one that was stopped. NULL ends that. */
struct js_batch;
typedef bool js_batch_watcher(void *context, const struct js_batch *batch, js_error *error);
void js_evaluator_watch(js_evaluator *evaluator, js_batch_watcher *watcher, void *context);

bool js_evaluate(js_evaluator *evaluator, const js_evaluation *evaluation, js_error *error);

/* The same, with an evaluator that lasts only for this call. */
bool js_evaluate_once(const js_workload *workload, js_evaluator_settings settings,
                      const js_evaluation *evaluation, js_error *error);

const js_workload *js_evaluator_workload(const js_evaluator *evaluator);
js_evaluator_settings js_evaluator_settings_of(const js_evaluator *evaluator);
js_evaluator_totals js_evaluator_totals_of(const js_evaluator *evaluator);

#endif

/* Scores many policies on the same jobs, again and again, as a search of your own needs. It keeps
 * its instances, compiled code and scores from call to call. None of that changes a score. */
#ifndef JITSHOP_EVALUATOR_H
#define JITSHOP_EVALUATOR_H

#include "jitshop/config.h"
#include "jitshop/simulation.h"

/* One thread at a time may use it. */
typedef struct jitshop_evaluator jitshop_evaluator;

/* On the config's scenarios or files, with the seed of the options. Set "holdout=0" to have all of
 * a file's jobs. The config and `stop`, which may be NULL, must outlive it. */
JITSHOP_API jitshop_evaluator *jitshop_evaluator_create(const jitshop_config *config,
                                                        const jitshop_options *options,
                                                        const jitshop_stop *stop,
                                                        jitshop_error *error);
JITSHOP_API void jitshop_evaluator_destroy(jitshop_evaluator *evaluator);

/* Start from zeros. */
typedef struct {
    size_t replications;      /* 0 stands for 1 */
    size_t first_replication; /* the command `evaluate` begins at 0, and training at 1,000,000 */
    /* Optional. It is called on your thread, with the share that is done. */
    void (*on_progress)(double share_done, void *context);
    void *context;
    void *reserved[4];
} jitshop_evaluation;

/* Gives each policy its mean score. `evaluation` may be NULL. After a failure or a stop, the
 * evaluator can be used again. */
JITSHOP_API bool jitshop_evaluator_run(jitshop_evaluator *evaluator,
                                       const jitshop_policy *const *policies, size_t count,
                                       const jitshop_evaluation *evaluation, jitshop_score *scores,
                                       jitshop_error *error);

#endif

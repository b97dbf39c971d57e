/* Evolving a front: policies of which none is better than another in every objective. */
#ifndef JITSHOP_TRAINING_H
#define JITSHOP_TRAINING_H

#include "jitshop/config.h"
#include "jitshop/simulation.h"

typedef struct jitshop_front jitshop_front;

typedef struct {
    size_t generation;  /* from 1 */
    size_t evaluations; /* so far */
    size_t front_size;
    double share_done; /* 1 in the last call of a run that is not stopped */
    double seconds;
    jitshop_score best; /* of each objective, over the front */
} jitshop_progress;

/* Called after each generation, on the thread that called jitshop_train. Return false to stop
 * there, with the front so far. */
typedef bool jitshop_progress_fn(const jitshop_progress *progress, void *context);

/* Gives the front that `jitshop train` would. `config` is a JSON file, and `settings` is a list
 * such as {"seed=7", "instances=jobs.csv", NULL} that changes its keys. Both, and `on_progress`,
 * may be NULL. It fails if no policy was stable. */
JITSHOP_API jitshop_front *jitshop_train(const char *config, const char *const *settings,
                                         const jitshop_options *options,
                                         jitshop_progress_fn *on_progress, void *context,
                                         jitshop_error *error);

/* The same for a config that is read already. `stop` may be NULL. Once it is set, the result is the
 * front so far, also within the first generation. */
JITSHOP_API jitshop_front *jitshop_config_train(const jitshop_config *config,
                                                const jitshop_options *options,
                                                const jitshop_stop *stop,
                                                jitshop_progress_fn *on_progress, void *context,
                                                jitshop_error *error);

/* As front.json. */
JITSHOP_API jitshop_front *jitshop_front_read(const char *path, jitshop_error *error);
JITSHOP_API bool jitshop_front_save(const jitshop_front *front, const char *path,
                                    jitshop_error *error);
JITSHOP_API void jitshop_front_destroy(jitshop_front *front);

JITSHOP_API size_t jitshop_front_size(const jitshop_front *front);

/* What a time limit left no room for in its training: a line each, or "". The front owns it. */
JITSHOP_API const char *jitshop_front_warnings(const jitshop_front *front);

/* The front owns it. NULL past the last. */
JITSHOP_API const char *jitshop_front_id(const jitshop_front *front, size_t index);

/* A member's scores in training. NaN where they are not known: in the objectives that the front is
 * not a front of, and past the last. */
JITSHOP_API jitshop_score jitshop_front_score(const jitshop_front *front, size_t index);

/* A copy, for you to destroy. `choice` is an id, an objective such as "t_max", or "knee", which
 * NULL stands for. */
JITSHOP_API jitshop_policy *jitshop_front_policy(const jitshop_front *front, const char *choice,
                                                 jitshop_error *error);

#endif

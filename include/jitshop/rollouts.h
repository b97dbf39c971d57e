/* Rollouts decide by simulating ahead. At each decision, the policy's best options are tried on the
 * same drawn futures, and the rule is overruled only for one that comes out clearly better. They
 * see only what the shop knows. Without a time limit, their decisions are the same on either engine
 * and any number of threads.
 *
 * A policy with rollouts goes wherever a policy does: into simulations, schedules, evaluations and
 * dispatchers. Exporting, saving and planning take only its rules. */
#ifndef JITSHOP_ROLLOUTS_H
#define JITSHOP_ROLLOUTS_H

#include "jitshop/training.h"

/* What future orders are drawn from. It never changes, so threads may share it. */
typedef struct jitshop_arrivals jitshop_arrivals;

/* From what --arrivals takes: a history of orders, or a scenario's name or JSON file. `reading` is
 * for a history, and may be NULL. */
JITSHOP_API jitshop_arrivals *
jitshop_arrivals_read(const char *reference, const jitshop_reading *reading, jitshop_error *error);
JITSHOP_API void jitshop_arrivals_destroy(jitshop_arrivals *arrivals);

/* As jitshop_instance_warnings. */
JITSHOP_API const char *jitshop_arrivals_warnings(const jitshop_arrivals *arrivals);

/* Start from zeros, and set `futures`, `time` or both, or else `replan`. */
typedef struct {
    size_t futures;        /* the most that an option is tried on */
    const char *time;      /* NULL, or the most for one decision, such as "50ms" */
    const char *objective; /* NULL for the one that the policy was picked for, or else wt_mean */
    /* NULL if no more orders come. On a scenario they are always its own. */
    const jitshop_arrivals *arrivals;
    const jitshop_stop *stop; /* NULL, or ends a simulation. An evaluator has its own */
    /* In place of rollouts, the shop gets a new plan at this interval, such as "8h", and follows
     * it. That is for simulations, schedules and evaluations only. */
    const char *replan;
    size_t replan_runs; /* the simulations for each plan; 0 for 1,000 */
    void *reserved[2];
} jitshop_rollouts;

/* A new policy with the same rules. The old one, the arrivals and the stop must outlive it. */
JITSHOP_API jitshop_policy *jitshop_policy_with_rollouts(const jitshop_policy *policy,
                                                         const jitshop_rollouts *rollouts,
                                                         jitshop_error *error);

typedef struct {
    const char *policy; /* a member's id, which the front owns; NULL if nothing was measured */
    const char *objective;
    size_t futures;
    size_t runs;
    double without; /* the objective's mean over the runs */
    double with_rollouts;
    double margin; /* half the width of the 95 % interval of their difference */
} jitshop_rollout_gain;

/* Measures that on fresh orders like the config's, as `train --rollouts` does, and stores it in the
 * front. It may add to the front's warnings. `stop` may be NULL. */
JITSHOP_API bool jitshop_front_try_rollouts(jitshop_front *front, const jitshop_config *config,
                                            size_t futures, const jitshop_options *options,
                                            const jitshop_stop *stop, jitshop_error *error);

JITSHOP_API jitshop_rollout_gain jitshop_front_rollout_gain(const jitshop_front *front);

#endif

/* What the commands say about input that is valid, but may not be what the user meant. A warning is
 * more serious than a note. Show both to your users, since the library prints nothing itself.
 *
 * Each text has a line for each, or is "". A `char *` is for you to free(), and is NULL on failure.
 * An instance, a config, a plan and a fit hold their own warnings. */
#ifndef JITSHOP_NOTES_H
#define JITSHOP_NOTES_H

#include "jitshop/dispatcher.h"
#include "jitshop/evaluator.h"

/* Those of `simulate`, such as that jobs are due before their release. They include
 * jitshop_instance_notes. With a NULL policy they are those of `plan` and `fit`. */
JITSHOP_API char *jitshop_simulation_notes(const jitshop_instance *instance,
                                           const jitshop_policy *policy, jitshop_error *error);

/* Those of `train`, such as that its method does not read a key. */
JITSHOP_API char *jitshop_training_notes(const jitshop_config *config, jitshop_error *error);

/* Those of `evaluate` about the jobs. `is_replicated` says that your user asked for replications.
 */
JITSHOP_API char *jitshop_evaluator_notes(const jitshop_evaluator *evaluator, bool is_replicated,
                                          jitshop_error *error);

/* Those of `evaluate` about the policies, with the scores that jitshop_evaluator_run gave them. */
JITSHOP_API char *jitshop_score_notes(const jitshop_evaluator *evaluator,
                                      const jitshop_policy *const *policies, size_t count,
                                      const jitshop_score *scores, jitshop_error *error);

/* Those of `evaluate` about one policy, such as that it was trained under another event order. With
 * NULL for the evaluator, those of `simulate` and `plan`. */
JITSHOP_API char *jitshop_run_warnings(const jitshop_policy *policy,
                                       const jitshop_evaluator *evaluator, jitshop_error *error);

/* Those of `export`. */
JITSHOP_API char *jitshop_policy_warnings(const jitshop_policy *policy, jitshop_error *error);

/* Those that `dispatch` starts with. Ask once the dispatcher has its shop, and pass its policy. */
JITSHOP_API char *jitshop_dispatcher_warnings(const jitshop_dispatcher *dispatcher,
                                              const jitshop_policy *policy, jitshop_error *error);
JITSHOP_API char *jitshop_dispatcher_notes(const jitshop_dispatcher *dispatcher,
                                           const jitshop_policy *policy, jitshop_error *error);

/* Those about the latest event or line that it was given. */
JITSHOP_API const char *jitshop_dispatcher_event_notes(const jitshop_dispatcher *dispatcher);

#endif

/* Tunes a policy's constants for one objective, by an evolution strategy with mirrored samples.
 * Each trial moves all constants at once, and each constant is judged over all trials. That finds
 * gains which are too small for a race to tell from chance. */
#ifndef JS_EVO_AUTO_TUNING_H
#define JS_EVO_AUTO_TUNING_H

#include "eval/evaluator.h"
#include "evo/settings.h"

/* Changes the constants in place. The result may be worse, so compare it with the original. A stop
 * only ends the tuning early. */
bool js_tune(js_policy *policy, size_t objective, size_t steps, uint64_t seed,
             js_evaluator *evaluator, js_error *error);

/* The steps for each objective after a search of so many evaluations; 0 if too few to be of use. */
size_t js_tuning_steps(const js_train_settings *settings, size_t evaluations);

/* About how many operations all those steps simulate. */
double js_tuning_operations(const js_train_settings *settings, size_t evaluations,
                            const js_workload *workload);

#endif

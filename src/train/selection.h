/* Chooses the final front on histories that the search has not seen. The best of thousands is
 * partly lucky, so its training scores flatter it, and most of all beside a classic pair. */
#ifndef JS_TRAIN_SELECTION_H
#define JS_TRAIN_SELECTION_H

#include "eval/evaluator.h"
#include "evo/settings.h"
#include "front/policy_set.h"

/* Replaces the front by the best of its members and of the classic pairs, with their new scores.
 * A member is best in an objective only if it clearly beats the classic pairs in some. After a stop
 * the front is as it was. */
bool js_select_front(js_policy_set *front, const js_train_settings *settings,
                     js_evaluator *evaluator, js_error *error);

/* About how many operations that simulates. */
double js_selection_operations(const js_policy_set *front, const js_workload *histories);

#endif

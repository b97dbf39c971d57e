/* When a run ends. */
#ifndef JS_TRAIN_BUDGET_H
#define JS_TRAIN_BUDGET_H

#include "evo/settings.h"
#include "train/training.h"

/* The policies that one generation tries. */
size_t js_evaluations_per_generation(const js_train_settings *settings);

#define JS_UNTIL_TIME_IS_UP SIZE_MAX

/* The generations that `generations` and `evaluations` allow, or JS_UNTIL_TIME_IS_UP when neither
 * is set. A budget of evaluations is never overspent, so this may be 0. */
size_t js_planned_generations(const js_train_settings *settings);

/* How far a run with at least one generation has come by its nearest limit. At 1 it ends. */
double js_training_share_done(const js_training *training, const js_train_settings *settings);

#endif

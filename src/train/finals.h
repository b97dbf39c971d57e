/* What follows auto's search on scenarios. The best of thousands is partly lucky, and its constants
 * are rough. So the best are tuned, and the front is chosen on instances that nothing has seen. */
#ifndef JS_TRAIN_FINALS_H
#define JS_TRAIN_FINALS_H

#include "eval/evaluator.h"
#include "evo/settings.h"
#include "front/policy_set.h"

bool js_uses_short_runs(const js_train_settings *settings, const js_workload *workload);

/* Whether a search moves on to new instances after so many evaluations. */
bool js_is_rotating(const js_train_settings *settings, const js_workload *workload,
                    size_t evaluations);

/* Whether a search of so many evaluations ends in finals. */
bool js_holds_finals(const js_train_settings *settings, const js_workload *workload,
                     size_t evaluations);

/* All borrowed. */
typedef struct {
    const js_train_settings *settings;
    js_evaluator *searched; /* the one that the search used */
    js_evaluator *real;     /* of the workload as it was given; it may be the same */
    size_t replication;     /* the first of the training instances */
    size_t evaluations;     /* of the search. The effort here grows with them. */
} js_finals;

/* Replaces the front by the best of it and the finalists, scored on the real training instances.
 * The finalists change, and stay the caller's. After a stop the front is as it was. */
bool js_hold_finals(js_policy_set *front, js_policy_set *finalists, const js_finals *finals,
                    js_error *error);

/* About how many operations that simulates. */
double js_finals_operations(const js_finals *finals);

#endif

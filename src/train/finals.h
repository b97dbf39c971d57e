/* What follows auto's search on scenarios. The best of thousands is partly lucky, and its constants
 * are rough. So the best are tuned, and the front is chosen on instances that nothing has seen. */
#ifndef JS_TRAIN_FINALS_H
#define JS_TRAIN_FINALS_H

#include "eval/evaluator.h"
#include "evo/settings.h"
#include "front/policy_set.h"

/* What a run with these settings does on this workload. Short runs and rotation both take the
 * search off the training instances. */
bool js_uses_short_runs(const js_train_settings *settings, const js_workload *workload);
bool js_search_meets_other_instances(const js_train_settings *settings,
                                     const js_workload *workload);
bool js_holds_finals(const js_train_settings *settings, const js_workload *workload);

/* All borrowed. */
typedef struct {
    const js_train_settings *settings;
    js_evaluator *searched; /* the one that the search used */
    js_evaluator *real;     /* of the workload as it was given; it may be the same */
    size_t replication;     /* the first of the training instances */
    size_t evaluations;     /* of the search. The effort here is in proportion. */
} js_finals;

/* Replaces the front by the best of it and the finalists, scored on the real training instances.
 * The finalists come with estimated scores, and are the caller's to destroy. */
bool js_hold_finals(js_policy_set *front, js_policy_set *finalists, const js_finals *finals,
                    js_error *error);

/* About how many operations that simulates. */
double js_finals_operations(const js_finals *finals);

#endif

/* What follows auto's search. The best of thousands is partly lucky, so the winner for each
 * objective is chosen on instances that nothing has seen. In a real shop the classic pairs take
 * part, and a trained policy has to beat them clearly. */
#ifndef JS_TRAIN_FINALS_H
#define JS_TRAIN_FINALS_H

#include "evo/auto/race.h"

/* Whether the search meets other runs than the training instances, and so ends in finals. */
bool js_holds_finals(const js_train_settings *settings, const js_workload *workload);

/* Borrows. */
typedef struct {
    js_race search;     /* as after its last race */
    js_evaluator *real; /* of the workload as it was given */
} js_finals;

/* Replaces the front by the best of it and of the archive, which has its best first. Each
 * winner is the best in the front for its objective. The scores are on one set of training
 * instances, or on new histories; either begins at `replication`. After a stop the front is as it
 * was. */
bool js_hold_finals(js_policy_set *front, size_t *replication, const js_policy_set *archive,
                    const js_finals *finals, js_error *error);

/* About how many operations that simulates. */
double js_finals_operations(const js_finals *finals);

#endif

/* What follows auto's search. The best of thousands is partly lucky, so the winner for each
 * objective is chosen on instances that nothing has seen. In a real shop the classic pairs take
 * part, and a trained policy has to beat them clearly. */
#ifndef JS_TRAIN_FINALS_H
#define JS_TRAIN_FINALS_H

#include "train/finals_rounds.h"

/* Replaces the front by the best of it and of the archive, which has its best first. Each
 * winner is the best in the front for its objective. The scores are on one set of training
 * instances, or on new histories; either begins at `replication`. After a stop the front is as it
 * was. */
bool js_hold_finals(js_policy_set *front, size_t *replication, const js_policy_set *archive,
                    const js_finals *finals, js_error *error);

#endif

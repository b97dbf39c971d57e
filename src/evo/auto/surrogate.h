/* Predicts how a child will score against its parent, from the decisions in which they differ. Each
 * choice in each sampled decision has a cost, which is learnt from the children so far. */
#ifndef JS_EVO_AUTO_SURROGATE_H
#define JS_EVO_AUTO_SURROGATE_H

#include "evo/auto/archive.h"

/* Of one kind of rule. Starts zeroed. */
typedef struct {
    js_vector costs[JS_SAMPLE_DECISIONS][JS_SAMPLE_ROWS];
    js_vector cost_of_change; /* for each decision that differs: most changes do harm */
} js_surrogate;

/* The logarithms of the child's objectives, less the parent's. */
js_vector js_surrogate_predict(const js_surrogate *surrogate, const js_fingerprint *parent,
                               const js_fingerprint *child);

void js_surrogate_learn(js_surrogate *surrogate, const js_fingerprint *parent,
                        const js_fingerprint *child, js_vector change);

#endif

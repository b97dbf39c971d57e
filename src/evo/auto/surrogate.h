/* Guesses how a child will score against its parent, from the decisions in which they differ. Each
 * choice in each of the probe's decisions has a worth, which is learnt from the children so far. */
#ifndef JS_EVO_AUTO_SURROGATE_H
#define JS_EVO_AUTO_SURROGATE_H

#include "evo/auto/archive.h"

/* Of one kind of rule. Starts zeroed. */
typedef struct {
    js_vector costs[JS_PROBE_DECISIONS][JS_PROBE_ROWS];
    js_vector cost_of_change; /* for each decision that differs: most changes do harm */
} js_surrogate;

/* The child's level less the parent's. */
js_vector js_surrogate_guess(const js_surrogate *surrogate, const js_fingerprint *parent,
                             const js_fingerprint *child);

void js_surrogate_learn(js_surrogate *surrogate, const js_fingerprint *parent,
                        const js_fingerprint *child, js_vector change);

#endif

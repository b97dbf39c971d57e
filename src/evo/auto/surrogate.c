#include "evo/auto/surrogate.h"

#define CHOICE_RATE 0.3
#define CHANGE_RATE 0.02
#define DAMPING 10 /* in decisions: what a child with few changes shows is mostly noise */

js_vector js_surrogate_predict(const js_surrogate *surrogate, const js_fingerprint *parent,
                               const js_fingerprint *child) {
    js_vector change = {0};
    for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i++) {
        const js_vector *old = &surrogate->costs[i][parent->choices[i]];
        const js_vector *new = &surrogate->costs[i][child->choices[i]];
        for (size_t k = 0; old != new && k < JS_MAX_CHOSEN_OBJECTIVES; k++) {
            change.of[k] += new->of[k] - old->of[k] + surrogate->cost_of_change.of[k];
        }
    }
    return change;
}

/* A step of normalised least mean squares. */
void js_surrogate_learn(js_surrogate *surrogate, const js_fingerprint *parent,
                        const js_fingerprint *child, js_vector change) {
    js_vector prediction = js_surrogate_predict(surrogate, parent, child);
    double distance = (double)js_fingerprint_distance(parent, child);
    for (size_t k = 0; k < JS_MAX_CHOSEN_OBJECTIVES; k++) {
        double miss = change.of[k] - prediction.of[k];
        double step = CHOICE_RATE * miss / (2 * (distance + DAMPING));
        for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i++) {
            if (parent->choices[i] != child->choices[i]) {
                surrogate->costs[i][child->choices[i]].of[k] += step;
                surrogate->costs[i][parent->choices[i]].of[k] -= step;
            }
        }
        surrogate->cost_of_change.of[k] += CHANGE_RATE * miss / (distance + DAMPING);
    }
}

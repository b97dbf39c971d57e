/* What a run of auto carries from step to step. Breeding only reads it, so children can be made on
 * threads. */
#ifndef JS_EVO_AUTO_SEARCH_STATE_H
#define JS_EVO_AUTO_SEARCH_STATE_H

#include "base/interner.h"
#include "base/serialiser.h"
#include "evo/auto/surrogate.h"
#include "evo/symbols.h"

typedef struct {
    const js_train_settings *settings;
    bool has_routing;
    js_archive archive;
    js_symbols symbols[JS_RULE_KIND_COUNT];
    js_decision_sample samples[JS_RULE_KIND_COUNT];
    js_surrogate surrogates[JS_RULE_KIND_COUNT];
    js_interner tried; /* the behaviours that have been scored, by js_behaviour_key */
} js_search_state;

/* All that changes in a run, between two steps. A reader's has learnt nothing yet. */
void js_search_state_serialise(js_serialiser *io, js_search_state *state, size_t sources);

#endif

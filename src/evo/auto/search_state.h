/* What a run of auto has learnt. Breeding only reads it, so children can be made on threads. */
#ifndef JS_EVO_AUTO_SEARCH_STATE_H
#define JS_EVO_AUTO_SEARCH_STATE_H

#include "base/interner.h"
#include "base/serialiser.h"
#include "evo/auto/surrogate.h"
#include "evo/symbols.h"

typedef struct {
    const js_train_settings *settings;
    bool has_routing;
    js_elite elite;
    js_symbols symbols[JS_RULE_KIND_COUNT];
    js_probe probes[JS_RULE_KIND_COUNT];
    js_surrogate surrogates[JS_RULE_KIND_COUNT];
    js_interner tried; /* the behaviours that have been scored, by js_behaviour_key */
} js_lore;

/* All that changes in a run, between two waves. A reader's has learnt nothing yet. */
void js_lore_transfer(js_wire *wire, js_lore *lore, size_t sources);

#endif

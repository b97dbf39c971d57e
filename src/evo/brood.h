/* Makes one child of the elite: many edits of one parent, of which the most promising is kept. */
#ifndef JS_EVO_BROOD_H
#define JS_EVO_BROOD_H

#include "base/interner.h"
#include "evo/race.h"
#include "evo/surrogate.h"
#include "evo/symbols.h"

/* What a run has learnt. Breeding only reads it, so children can be made on several threads. */
typedef struct {
    const js_train_settings *settings;
    bool has_routing;
    js_elite elite;
    js_symbols symbols[JS_RULE_KIND_COUNT];
    js_probe probes[JS_RULE_KIND_COUNT];
    js_surrogate surrogates[JS_RULE_KIND_COUNT];
    js_interner tried; /* the behaviours that have been scored, by js_behaviour_key */
} js_lore;

/* The same for policies that choose alike on both probes. */
uint64_t js_behaviour_key(const js_fingerprint prints[JS_RULE_KIND_COUNT]);

/* The elite must not be empty. The child is the caller's to destroy, also on failure. */
bool js_breed_child(js_runner *child, const js_lore *lore, js_random *random, js_error *error);

#endif

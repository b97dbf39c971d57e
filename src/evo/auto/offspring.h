/* Makes one child of the archive. */
#ifndef JS_EVO_AUTO_OFFSPRING_H
#define JS_EVO_AUTO_OFFSPRING_H

#include "evo/auto/archive.h"
#include "evo/symbols.h"

/* Breeding only reads it, so children can be made on threads. */
typedef struct {
    const js_train_settings *settings;
    bool has_routing;
    js_archive archive;
    js_symbols symbols[JS_RULE_KIND_COUNT];
    js_decision_sample samples[JS_RULE_KIND_COUNT];
} js_breeder;

/* The archive must not be empty, and must have its fingerprints from these samples. The child is
 * the caller's to destroy, also on failure. */
bool js_breed_child(js_member *child, const js_breeder *breeder, js_random *random,
                    js_error *error);

#endif

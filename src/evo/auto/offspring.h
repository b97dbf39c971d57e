/* Makes one child of an island's archive. */
#ifndef JS_EVO_AUTO_OFFSPRING_H
#define JS_EVO_AUTO_OFFSPRING_H

#include "evo/auto/islands.h"
#include "evo/symbols.h"

/* Breeding only reads it, so children can be made on threads. */
typedef struct {
    const js_train_settings *settings;
    bool has_routing;
    const js_archive *archive;
    const js_archive *others[JS_MOST_ISLANDS]; /* of the other islands */
    size_t other_count;
    js_symbols symbols[JS_RULE_KIND_COUNT];
    js_decision_sample samples[JS_RULE_KIND_COUNT];
} js_breeder;

/* The archive must not be empty, and must have its fingerprints from these samples. The child is
 * the caller's to destroy, also on failure. */
bool js_breed_child(js_member *child, const js_breeder *breeder, js_random *random,
                    js_error *error);

/* A copy of a member of another island, whose worth here is unknown. Otherwise as above. */
bool js_take_migrant(js_member *migrant, const js_member *original, const js_breeder *breeder,
                     js_error *error);

/* From the breeder's samples. */
void js_take_fingerprints(js_member *member, const js_breeder *breeder);

#endif

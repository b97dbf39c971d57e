/* Makes one child of the archive: many edits of one parent, of which the most promising is kept. */
#ifndef JS_EVO_AUTO_OFFSPRING_H
#define JS_EVO_AUTO_OFFSPRING_H

#include "evo/auto/race.h"
#include "evo/auto/search_state.h"

/* The same for policies that choose alike on both decision samples. */
uint64_t js_behaviour_key(const js_fingerprint fingerprints[JS_RULE_KIND_COUNT],
                          js_routing routing);

/* The archive must not be empty. The child is the caller's to destroy, also on failure. */
bool js_breed_child(js_offspring *child, const js_search_state *state, js_random *random,
                    js_error *error);

#endif

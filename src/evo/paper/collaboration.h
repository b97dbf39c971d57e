/* Coevolution scores a rule by pairing it with rules of the other species. A scheme says which. */
#ifndef JS_EVO_PAPER_COLLABORATION_H
#define JS_EVO_PAPER_COLLABORATION_H

#include "base/error.h"
#include "base/random.h"
#include "evo/settings.h"

enum {
    JS_COLLABORATE_SHUFFLE,
    JS_COLLABORATE_RANDOM,
    JS_COLLABORATE_TOURNAMENT,
    JS_COLLABORATE_FITTEST,
    JS_COLLABORATE_FITTEST_AND_RANDOM,
    JS_COLLABORATE_COMPLETE,
    JS_COLLABORATION_COUNT
};

extern const char *const js_collaborations[JS_COLLABORATION_COUNT];

/* The layout of a species; both have the same. */
typedef struct {
    size_t count;
    size_t ranked;       /* the first so many are last generation's survivors, fittest first */
    size_t first_scored; /* members from here on need a score */
} js_species_layout;

/* One evaluation. Both arrays are indexed by species. */
typedef struct {
    size_t members[JS_RULE_KIND_COUNT];
    bool credited[JS_RULE_KIND_COUNT]; /* false for a member that is only the partner */
} js_pairing;

/* The pairings of a generation in which `scored` members of each species need a score. */
size_t js_pairing_count(const js_train_settings *settings, size_t scored);

/* Fills in that many pairings. Until there are ranked members, every partner is a random one. */
bool js_form_pairings(js_pairing *pairings, js_species_layout layout,
                      const js_train_settings *settings, js_random *random, js_error *error);

#endif

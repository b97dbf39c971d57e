/* How a method makes and varies individuals. The population does the rest. */
#ifndef JS_EVO_PAPER_REPRESENTATION_H
#define JS_EVO_PAPER_REPRESENTATION_H

#include "base/random.h"
#include "base/serialiser.h"
#include "evo/settings.h"
#include "rule/rule.h"

#include <stdlib.h>

/* Owns its rules and genes. {0} is no individual yet, and may be destroyed. */
typedef struct {
    js_policy policy; /* in coevolution, only the rule of its species is set */
    void *genes;      /* one block from malloc, or NULL where the rules are the genes */
    size_t rank;      /* from the selection that it survived; 0 is best */
} js_individual;

static inline void js_individual_destroy(js_individual *individual) {
    js_policy_destroy(&individual->policy);
    free(individual->genes);
    *individual = (js_individual){0};
}

/* Borrowed, and ordered fittest first. */
typedef struct {
    const js_individual *items;
    size_t count;
} js_parents;

/* What these functions make starts zeroed, and is the caller's to destroy, also on failure. */
typedef struct js_representation {
    /* 1 where an individual is a whole policy; 2 for a species of each js_rule_kind. */
    size_t species;

    /* Makes member `index` of a species' first generation. */
    bool (*create)(js_individual *made, size_t species, size_t index,
                   const js_train_settings *settings, js_random *random, js_error *error);

    bool (*breed)(js_individual *children, size_t count, js_parents parents,
                  const js_train_settings *settings, js_random *random, js_error *error);

    /* Writes an individual's rules or genes to a checkpoint, or makes one from it. */
    void (*serialise)(js_serialiser *io, js_individual *individual, size_t species,
                      const js_train_settings *settings);
} js_representation;

#endif

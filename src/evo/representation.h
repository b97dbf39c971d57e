/* How a method keeps and varies its population, as the generation loop sees it. */
#ifndef JS_EVO_REPRESENTATION_H
#define JS_EVO_REPRESENTATION_H

#include "base/random.h"
#include "evo/settings.h"
#include "moea/nsga2.h"
#include "rule/rule.h"

typedef struct {
    /* The policies that one generation evaluates. */
    size_t (*policy_count)(const js_train_settings *settings);

    /* Borrows the settings and the random stream until `destroy`. */
    void *(*create)(const js_train_settings *settings, js_random *random, js_error *error);
    void (*destroy)(void *population);

    /* This generation's policies, which the population owns until it breeds. */
    const js_policy *(*propose)(void *population);

    /* `standings` lists all the proposed policies, best first. */
    bool (*breed)(void *population, const js_standing *standings, js_error *error);
} js_representation;

#endif

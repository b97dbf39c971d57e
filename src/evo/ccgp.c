#include "evo/ccgp.h"

#include "base/memory.h"
#include "evo/breed.h"
#include "evo/tree.h"

typedef struct {
    const js_train_settings *settings;
    js_random *random;
    size_t count;
    js_rule *rules[JS_RULE_KIND_COUNT];  /* parents, then children */
    size_t *members[JS_RULE_KIND_COUNT]; /* which rule each pair has */
    js_policy *pairs;                    /* borrowing from `rules` */
} coevolution;

static size_t policy_count(const js_train_settings *settings) {
    return 2 * settings->population;
}

static void destroy_rules(js_rule *rules, size_t count) {
    for (size_t i = 0; rules && i < count; i++) {
        js_rule_destroy(&rules[i]);
    }
    free(rules);
}

static void destroy(void *population) {
    coevolution *c = population;
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        destroy_rules(c->rules[kind], c->count);
        free(c->members[kind]);
    }
    free(c->pairs);
    free(c);
}

static bool populate(coevolution *c, js_rule_kind kind, js_error *error) {
    c->rules[kind] = js_array(c->count, sizeof(js_rule));
    c->members[kind] = js_array(c->count, sizeof(size_t));
    bool ok = (c->rules[kind] && c->members[kind]) || js_out_of_memory(error);
    for (size_t i = 0; ok && i < c->count; i++) {
        ok = js_tree_initial(&c->rules[kind][i], kind, i, c->settings, c->random, error);
    }
    return ok;
}

static void *create(const js_train_settings *settings, js_random *random, js_error *error) {
    coevolution *c = js_array(1, sizeof *c);
    if (!c) {
        js_out_of_memory(error);
        return NULL;
    }
    *c = (coevolution){.settings = settings, .random = random, .count = policy_count(settings)};
    c->pairs = js_array(c->count, sizeof(js_policy));
    if ((c->pairs || js_out_of_memory(error)) && populate(c, JS_JSR, error) &&
        populate(c, JS_MAR, error)) {
        return c;
    }
    destroy(c);
    return NULL;
}

static const js_policy *propose(void *population) {
    coevolution *c = population;
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_random_permutation(c->random, c->members[kind], c->count);
        for (size_t i = 0; i < c->count; i++) {
            c->pairs[i].rules[kind] = c->rules[kind][c->members[kind][i]];
        }
    }
    return c->pairs;
}

static bool breed_kind(coevolution *c, js_rule_kind kind, const js_standing *standings,
                       js_error *error) {
    size_t parents = c->settings->population;
    js_rule *next = js_array(c->count, sizeof *next);
    if (!next) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < parents; i++) {
        js_rule *survivor = &c->rules[kind][c->members[kind][standings[i].index]];
        next[i] = *survivor;
        *survivor = (js_rule){0};
    }
    destroy_rules(c->rules[kind], c->count);
    c->rules[kind] = next;
    return js_breed_trees(next + parents, next, parents, c->settings, c->random, error);
}

static bool breed(void *population, const js_standing *standings, js_error *error) {
    return breed_kind(population, JS_JSR, standings, error) &&
           breed_kind(population, JS_MAR, standings, error);
}

const js_representation js_ccgp = {policy_count, create, destroy, propose, breed};

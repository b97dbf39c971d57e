#include "evo/paper/gp.h"

#include "base/memory.h"
#include "evo/tree.h"
#include "front/serialise.h"
#include "rule/named.h"
#include "rule/parse.h"

/* They are half of a first population that is scored twice over. */
static bool is_classic(size_t index, const js_train_settings *settings) {
    return settings->first_population == JS_BEGIN_WITH_CLASSICS && index < settings->population;
}

/* The named rules take turns. A sequencing rule shows its worth only beside sound routing, so every
 * second pass through them meets EFT. */
static bool create_classic(js_rule *rule, js_rule_kind kind, size_t index, js_error *error) {
    js_named_rules named = js_named_rules_of(kind, JS_SHOP_RULES);
    const js_named_rule *chosen = &named.items[index % named.count];
    if (kind == JS_MAR && index / js_named_rules_of(JS_JSR, JS_SHOP_RULES).count % 2 == 0) {
        chosen = js_named_rule_find(JS_MAR, "EFT", error);
    }
    return chosen && js_rule_parse(rule, kind, chosen->formula, error);
}

static bool create_one_tree(js_individual *made, size_t species, size_t index,
                            const js_train_settings *settings, js_random *random, js_error *error) {
    if (is_classic(index, settings)) {
        return create_classic(&made->policy.rules[species], (js_rule_kind)species, index, error);
    }
    return js_tree_initial(&made->policy.rules[species], (js_rule_kind)species, index, settings,
                           random, error);
}

/* The second tree takes its own place on the ramp, so that deep ones meet shallow ones too. */
static bool create_two_trees(js_individual *made, size_t species, size_t index,
                             const js_train_settings *settings, js_random *random,
                             js_error *error) {
    (void)species;
    size_t other_index = is_classic(index, settings) ? index : js_random_below(random, UINT32_MAX);
    return create_one_tree(made, JS_JSR, index, settings, random, error) &&
           create_one_tree(made, JS_MAR, other_index, settings, random, error);
}

static size_t smallest_of_sample(js_parents parents, size_t sample_size, js_random *random) {
    size_t smallest = js_random_below(random, parents.count);
    for (size_t i = 1; i < sample_size; i++) {
        size_t entrant = js_random_below(random, parents.count);
        if (js_policy_size(&parents.items[entrant].policy) <
            js_policy_size(&parents.items[smallest].policy)) {
            smallest = entrant;
        }
    }
    return smallest;
}

size_t js_select_parent(js_parents parents, const js_train_settings *settings, js_random *random) {
    size_t sample_size =
        settings->selection == JS_SELECT_TOURNAMENT ? 1 : settings->size_tournament;
    size_t fittest = parents.count - 1;
    for (size_t i = 0; i < settings->fitness_tournament; i++) {
        fittest = js_min_size(fittest, smallest_of_sample(parents, sample_size, random));
    }
    return fittest;
}

static js_rule_kind kind_to_vary(const js_policy *parent, js_random *random) {
    if (parent->rules[JS_JSR].nodes && parent->rules[JS_MAR].nodes) {
        return (js_rule_kind)js_random_below(random, JS_RULE_KIND_COUNT);
    }
    return parent->rules[JS_JSR].nodes ? JS_JSR : JS_MAR;
}

/* Copies each of the parent's trees that the child still lacks. */
static bool inherit(js_policy *child, const js_policy *parent, js_error *error) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (parent->rules[kind].nodes && !child->rules[kind].nodes &&
            !js_rule_copy(&child->rules[kind], &parent->rules[kind], error)) {
            return false;
        }
    }
    return true;
}

static bool cross(js_policy *child, js_policy *sibling, const js_policy *parent,
                  const js_policy *mate, const js_train_settings *settings, js_random *random,
                  js_error *error) {
    js_rule_kind kind = kind_to_vary(parent, random);
    js_rule trees[2] = {0};
    bool ok =
        js_tree_crossover(trees, &parent->rules[kind], &mate->rules[kind], settings, random, error);
    child->rules[kind] = trees[0];
    sibling->rules[kind] = trees[1];
    return ok && inherit(child, parent, error) && inherit(sibling, mate, error);
}

static bool breed(js_individual *children, size_t count, js_parents parents,
                  const js_train_settings *settings, js_random *random, js_error *error) {
    js_policy spare = {0}; /* a crossover's second child, kept for the next turn of crossover */
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        js_policy *child = &children[i].policy;
        double turn = js_random_unit(random);
        if (turn < settings->crossover_rate && js_policy_size(&spare) > 0) {
            *child = spare;
            spare = (js_policy){0};
            continue;
        }
        const js_policy *parent =
            &parents.items[js_select_parent(parents, settings, random)].policy;
        if (turn < settings->crossover_rate) {
            const js_policy *mate =
                &parents.items[js_select_parent(parents, settings, random)].policy;
            ok = cross(child, &spare, parent, mate, settings, random, error);
        } else if (turn < settings->crossover_rate + settings->mutation_rate) {
            js_rule_kind kind = kind_to_vary(parent, random);
            ok = js_tree_mutate(&child->rules[kind], &parent->rules[kind], settings, random, error);
        }
        ok = ok && inherit(child, parent, error);
    }
    js_policy_destroy(&spare);
    return ok;
}

static void serialise_one_tree(js_serialiser *io, js_individual *individual, size_t species,
                               const js_train_settings *settings) {
    (void)settings;
    js_serialise_rule(io, &individual->policy.rules[species], (js_rule_kind)species);
}

static void serialise_two_trees(js_serialiser *io, js_individual *individual, size_t species,
                                const js_train_settings *settings) {
    (void)species;
    (void)settings;
    js_serialise_policy(io, &individual->policy);
}

const js_representation js_ccgp = {JS_RULE_KIND_COUNT, create_one_tree, breed, serialise_one_tree};
const js_representation js_ttgp = {1, create_two_trees, breed, serialise_two_trees};

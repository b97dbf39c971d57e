#include "evo/auto/offspring.h"

#include "base/memory.h"
#include "evo/auto/edit.h"

#include <math.h>

enum { BROOD_SIZE = 16, MOST_EDITS = 200, PARENT_TOURNAMENT = 15, DONOR_TOURNAMENT = 2 };

#define SHARE_OF_MAR_EDITS 0.3

/* The surrogate knows little of a large change, and left alone it would pick the safest. This
 * bonus, for the root of the decisions changed, makes it try. Assignment moves scores less. */
static const double boldness[JS_RULE_KIND_COUNT] = {[JS_JSR] = 0.03, [JS_MAR] = 0.009};

uint64_t js_behaviour_key(const js_fingerprint prints[JS_RULE_KIND_COUNT]) {
    uint64_t words[JS_RULE_KIND_COUNT * sizeof *prints / sizeof(uint64_t)];
    memcpy(words, prints, sizeof words);
    uint64_t key = 0;
    for (size_t i = 0; i < JS_COUNT(words); i++) {
        key = js_mix(key ^ words[i]) + JS_GOLDEN_GAMMA;
    }
    return key;
}

typedef struct {
    js_draft rule;
    js_fingerprint prints[JS_RULE_KIND_COUNT];
} candidate;

/* One that behaves like its parent is still worth trying if it is smaller. */
static bool is_duplicate(const js_lore *lore, const js_runner *child, const candidate *c) {
    const js_member *parent = child->parent;
    js_rule_kind kind = child->changed;
    if (js_fingerprint_distance(&c->prints[kind], &parent->prints[kind]) == 0) {
        return c->rule.length >= parent->policy.rules[kind].length;
    }
    uint64_t key = js_behaviour_key(c->prints);
    return js_interner_find(&lore->tried, &key, sizeof key) != JS_NOT_FOUND;
}

static double guess_shortfall(const js_lore *lore, const js_runner *child, const candidate *c,
                              js_vector parent_level) {
    const js_member *parent = child->parent;
    js_rule_kind kind = child->changed;
    js_vector level =
        js_surrogate_guess(&lore->surrogates[kind], &parent->prints[kind], &c->prints[kind]);
    for (size_t k = 0; k < JS_MAX_CHOSEN_OBJECTIVES; k++) {
        level.of[k] += parent_level.of[k];
    }
    size_t nodes =
        js_policy_size(&parent->policy) - parent->policy.rules[kind].length + c->rule.length;
    js_vector place = js_place_of(&lore->elite, level, nodes);
    double distance = (double)js_fingerprint_distance(&c->prints[kind], &parent->prints[kind]);
    return js_shortfall(lore->elite.objectives, &child->aim, &place) -
           boldness[kind] * sqrt(distance);
}

static bool make_candidate(candidate *c, const js_lore *lore, const js_runner *child,
                           js_random *random) {
    js_rule_kind kind = child->changed;
    const js_policy *parent = &child->parent->policy;
    const js_member *donor =
        js_elite_tournament(&lore->elite, &child->aim, DONOR_TOURNAMENT, random);
    js_editor editor = {lore->settings, &lore->symbols[kind], &lore->probes[kind], random};
    size_t others = js_policy_size(parent) - parent->rules[kind].length;
    size_t most = js_max_size(lore->settings->max_nodes, js_policy_size(parent)) - others;
    if (!js_edit(&c->rule, &parent->rules[kind], &donor->policy.rules[kind], most, &editor)) {
        return false;
    }
    memcpy(c->prints, child->parent->prints, sizeof c->prints);
    c->prints[kind] = js_fingerprint_of(&lore->probes[kind], c->rule.nodes, c->rule.length - 1);
    return true;
}

/* If every edit is a duplicate, the child is one of those; if none is valid, it is a copy. */
bool js_breed_child(js_runner *child, const js_lore *lore, js_random *random, js_error *error) {
    child->aim = js_random_aim(lore->elite.objectives, random);
    child->parent = js_elite_tournament(&lore->elite, &child->aim, PARENT_TOURNAMENT, random);
    child->changed =
        lore->has_routing && js_random_unit(random) < SHARE_OF_MAR_EDITS ? JS_MAR : JS_JSR;
    js_vector parent_level = js_level_of(&lore->elite, &child->parent->score);
    size_t wanted = js_uses_part(lore->settings, JS_PART_SURROGATE) ? BROOD_SIZE : 1;
    candidate best = {0};
    double least = INFINITY;
    for (size_t try = 0; wanted > 0 && try < MOST_EDITS; try++) {
        candidate c;
        if (!make_candidate(&c, lore, child, random)) {
            continue;
        }
        bool is_new =
            !js_uses_part(lore->settings, JS_PART_FINGERPRINTS) || !is_duplicate(lore, child, &c);
        double shortfall = is_new ? guess_shortfall(lore, child, &c, parent_level) : INFINITY;
        wanted -= is_new;
        if (shortfall <= least) {
            best = c;
            least = shortfall;
        }
    }
    js_policy policy = child->parent->policy;
    bool is_edited = best.rule.length > 0;
    if (is_edited) {
        policy.rules[child->changed] = (js_rule){child->changed, best.rule.length, best.rule.nodes};
    }
    memcpy(child->member.prints, is_edited ? best.prints : child->parent->prints,
           sizeof best.prints);
    return js_policy_copy(&child->member.policy, &policy, error);
}

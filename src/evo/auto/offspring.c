#include "evo/auto/offspring.h"

#include "base/memory.h"
#include "evo/auto/edit.h"

#include <math.h>

enum {
    CANDIDATES_FOR_A_CHILD = 16,
    MOST_EDITS = 200,
    MEMBERS_FOR_AN_ENTRANT = 4,
    DONOR_TOURNAMENT = 2
};

#define SHARE_OF_MAR_EDITS 0.3
#define SHARE_OF_ROUTING_CHANGES 0.01

/* The surrogate knows little of a large change, and left alone it would pick the safest. This
 * bonus, for the root of the decisions changed, makes it try. Assignment moves scores less. */
static const double exploration_bonus[JS_RULE_KIND_COUNT] = {[JS_JSR] = 0.03, [JS_MAR] = 0.009};

uint64_t js_behaviour_key(const js_fingerprint fingerprints[JS_RULE_KIND_COUNT],
                          js_routing routing) {
    uint64_t words[JS_RULE_KIND_COUNT * sizeof *fingerprints / sizeof(uint64_t)];
    memcpy(words, fingerprints, sizeof words);
    uint64_t key = routing;
    for (size_t i = 0; i < JS_COUNT(words); i++) {
        key = js_mix(key ^ words[i]) + JS_GOLDEN_GAMMA;
    }
    return key;
}

typedef struct {
    js_draft rule;
    js_fingerprint fingerprints[JS_RULE_KIND_COUNT];
} candidate;

/* One that behaves like its parent is still worth trying if it is smaller. */
static bool is_duplicate(const js_search_state *state, const js_offspring *child,
                         const candidate *c) {
    const js_member *parent = child->parent;
    js_rule_kind kind = child->changed;
    if (js_fingerprint_distance(&c->fingerprints[kind], &parent->fingerprints[kind]) == 0) {
        return c->rule.length >= parent->policy.rules[kind].length;
    }
    uint64_t key = js_behaviour_key(c->fingerprints, parent->policy.routing);
    return js_interner_find(&state->tried, &key, sizeof key) != JS_NOT_FOUND;
}

static double predict_scalarised(const js_search_state *state, const js_offspring *child,
                                 const candidate *c, js_vector parent_logs) {
    const js_member *parent = child->parent;
    js_rule_kind kind = child->changed;
    js_vector logs = js_surrogate_predict(&state->surrogates[kind], &parent->fingerprints[kind],
                                          &c->fingerprints[kind]);
    for (size_t k = 0; k < JS_MAX_CHOSEN_OBJECTIVES; k++) {
        logs.of[k] += parent_logs.of[k];
    }
    size_t nodes =
        js_policy_size(&parent->policy) - parent->policy.rules[kind].length + c->rule.length;
    js_vector normalised = js_normalise(&state->archive, logs, nodes);
    double distance =
        (double)js_fingerprint_distance(&c->fingerprints[kind], &parent->fingerprints[kind]);
    return js_scalarise(state->archive.objectives, &child->weights, &normalised) -
           exploration_bonus[kind] * sqrt(distance);
}

static bool make_candidate(candidate *c, const js_search_state *state, const js_offspring *child,
                           js_random *random) {
    js_rule_kind kind = child->changed;
    const js_policy *parent = &child->parent->policy;
    const js_member *donor =
        js_archive_tournament(&state->archive, &child->weights, DONOR_TOURNAMENT, random);
    js_editor editor = {state->settings, &state->symbols[kind], &state->samples[kind], random};
    size_t others = js_policy_size(parent) - parent->rules[kind].length;
    size_t most = js_max_size(state->settings->max_nodes, js_policy_size(parent)) - others;
    if (!js_edit(&c->rule, &parent->rules[kind], &donor->policy.rules[kind], most, &editor)) {
        return false;
    }
    memcpy(c->fingerprints, child->parent->fingerprints, sizeof c->fingerprints);
    c->fingerprints[kind] =
        js_fingerprint_of(&state->samples[kind], c->rule.nodes, c->rule.length - 1);
    return true;
}

static bool change_routing(js_offspring *child, js_error *error) {
    js_policy policy = child->parent->policy;
    policy.routing = policy.routing == JS_PUSH ? JS_PULL : JS_PUSH;
    child->changed = JS_MAR;
    memcpy(child->member.fingerprints, child->parent->fingerprints,
           sizeof child->member.fingerprints);
    return js_policy_copy(&child->member.policy, &policy, error);
}

/* If every edit is a duplicate, the child is one of those; if none is valid, it is a copy. */
bool js_breed_child(js_offspring *child, const js_search_state *state, js_random *random,
                    js_error *error) {
    child->weights = js_random_weights(state->archive.objectives, random);
    child->parent = js_archive_tournament(&state->archive, &child->weights,
                                          state->archive.capacity / MEMBERS_FOR_AN_ENTRANT, random);
    if (state->has_routing && state->settings->routing == JS_EITHER_ROUTING &&
        js_random_unit(random) < SHARE_OF_ROUTING_CHANGES) {
        return change_routing(child, error);
    }
    child->changed =
        state->has_routing && js_random_unit(random) < SHARE_OF_MAR_EDITS ? JS_MAR : JS_JSR;
    js_vector parent_logs = js_log_objectives(&state->archive, &child->parent->score);
    size_t wanted = js_uses_part(state->settings, JS_PART_SURROGATE) ? CANDIDATES_FOR_A_CHILD : 1;
    candidate best = {0};
    double least = INFINITY;
    for (size_t try = 0; wanted > 0 && try < MOST_EDITS; try++) {
        candidate c;
        if (!make_candidate(&c, state, child, random)) {
            continue;
        }
        bool is_new =
            !js_uses_part(state->settings, JS_PART_FINGERPRINTS) || !is_duplicate(state, child, &c);
        double scalarised = is_new ? predict_scalarised(state, child, &c, parent_logs) : INFINITY;
        wanted -= is_new;
        if (scalarised <= least) {
            best = c;
            least = scalarised;
        }
    }
    js_policy policy = child->parent->policy;
    bool is_edited = best.rule.length > 0;
    if (is_edited) {
        policy.rules[child->changed] = (js_rule){child->changed, best.rule.length, best.rule.nodes};
    }
    memcpy(child->member.fingerprints, is_edited ? best.fingerprints : child->parent->fingerprints,
           sizeof best.fingerprints);
    return js_policy_copy(&child->member.policy, &policy, error);
}

#include "evo/auto/offspring.h"

#include "base/memory.h"
#include "evo/auto/crossover.h"
#include "evo/auto/edit.h"

enum { TRIES_FOR_AN_EDIT = 40, TRIES_FOR_A_BLEND = 6, TRIES_TO_PRUNE = 3 };

#define SHARE_OF_CROSSOVER 0.4
#define SHARE_EDITED 0.8
#define SHARE_EDITED_AFTER_CROSSOVER 0.3
#define SHARE_OF_MAR_CHANGES 0.45
#define SHARE_OF_ROUTING_CHANGES 0.01
#define SHARE_OF_FOREIGN_DONORS 0.3
#define SHARE_OF_FOREIGN_MATES 0.1
#define SHARE_OF_FOREIGN_MATES_IN_A_FRONT 0.3
#define SHARE_OF_BLENDS 0.3

/* On the logarithms of the constants. The second is for a child that has no other change. */
#define USUAL_SPREAD 0.12
#define LONE_SPREAD 0.3

/* Of the sampled decisions. An edit that changes fewer is lost in the noise, and one that changes
 * more is seldom an improvement. */
#define LEAST_CHANGE 0.01
#define USUAL_MOST_CHANGE 0.25
#define SHARE_OF_LARGE_CHANGES 0.1

/* Of a child's estimate. */
#define INHERITED_VARIANCE 0.5
#define EDITED_VARIANCE 1.0
#define FOREIGN_VARIANCE 3.0

typedef struct {
    const js_breeder *breeder;
    js_random *random;
    js_draft rules[JS_RULE_KIND_COUNT];
    js_member *member;
} child;

static bool chance(child *c, double share) {
    return js_random_unit(c->random) < share;
}

/* In that share of the calls, another island's. */
static const js_archive *draw_archive(child *c, double share) {
    const js_breeder *b = c->breeder;
    return b->other_count > 0 && chance(c, share)
               ? b->others[js_random_below(c->random, b->other_count)]
               : b->archive;
}

static js_editor editor_for(child *c, js_rule_kind kind) {
    const js_breeder *b = c->breeder;
    return (js_editor){b->settings, kind, &b->symbols[kind], &b->samples[kind], c->random};
}

static js_fingerprint fingerprint_of(const child *c, js_rule_kind kind, const js_draft *rule) {
    return js_fingerprint_of(&c->breeder->samples[kind], rule->nodes, rule->length - 1);
}

static bool uses_fingerprints(const child *c) {
    return js_uses_part(c->breeder->settings, JS_PART_FINGERPRINTS);
}

static size_t size_of(const child *c) {
    return c->rules[JS_JSR].length + c->rules[JS_MAR].length;
}

static void copy_rules(child *c, const js_member *parent) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        const js_rule *rule = &parent->policy.rules[kind];
        c->rules[kind] = (js_draft){0};
        js_draft_add_subtree(&c->rules[kind], rule->nodes, rule->length - 1);
    }
}

/* False if the child would be too large. */
static bool cross_rules(child *c, const js_member *parent, const js_member *mate) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_cross_over(&c->rules[kind], &parent->policy.rules[kind], &mate->policy.rules[kind],
                      c->random);
    }
    return !c->rules[JS_JSR].is_spoilt && !c->rules[JS_MAR].is_spoilt &&
           size_of(c) <= c->breeder->settings->max_nodes;
}

/* Varies the constants, and drops a few parts if no sampled decision needs them. */
static void vary(child *c, js_rule_kind kind, double spread) {
    js_editor editor = editor_for(c, kind);
    js_draft *rule = &c->rules[kind];
    js_vary_constants(rule, spread, &editor);
    js_fingerprint *own = &c->member->fingerprints[kind];
    *own = fingerprint_of(c, kind, rule);
    for (size_t try = 0; uses_fingerprints(c) && try < TRIES_TO_PRUNE; try++) {
        js_draft smaller;
        if (js_prune_anywhere(&smaller, rule, &editor)) {
            js_fingerprint other = fingerprint_of(c, kind, &smaller);
            *rule = js_fingerprint_distance(own, &other) == 0 ? smaller : *rule;
        }
    }
}

static bool is_worth_a_race(child *c, js_rule_kind kind, const js_draft *edited,
                            const js_fingerprint *fingerprint) {
    double change = (double)js_fingerprint_distance(fingerprint, &c->member->fingerprints[kind]) /
                    (double)JS_SAMPLE_DECISIONS;
    if (change < LEAST_CHANGE) {
        return edited->length < c->rules[kind].length;
    }
    return change <= USUAL_MOST_CHANGE || chance(c, SHARE_OF_LARGE_CHANGES);
}

static bool is_in_a_front(const child *c) {
    return js_objective_count(c->breeder->archive->objectives) > 1;
}

/* The ends of a front are unrelated formulas, so crossover finds nothing between them. */
static bool tries_a_blend(child *c, js_rule_kind kind) {
    return kind == JS_JSR && is_in_a_front(c) &&
           js_uses_part(c->breeder->settings, JS_PART_SCALED_EDITS) && chance(c, SHARE_OF_BLENDS);
}

/* If no try is worth a race, the last valid one has to do. */
static void edit(child *c, js_rule_kind kind) {
    size_t blends = tries_a_blend(c, kind) ? TRIES_FOR_A_BLEND : 0;
    const js_archive *archive = draw_archive(c, SHARE_OF_FOREIGN_DONORS);
    const js_member *donor = &archive->members[js_random_below(c->random, archive->count)];
    js_editor editor = editor_for(c, kind);
    size_t most = js_max_size(editor.settings->max_nodes, size_of(c)) - c->rules[!kind].length;
    js_draft chosen = c->rules[kind];
    js_fingerprint fingerprint = c->member->fingerprints[kind];
    bool is_found = false;
    for (size_t try = 0; !is_found && try < TRIES_FOR_AN_EDIT; try++) {
        js_draft edited;
        if ((try < blends ? js_blend : js_edit)(&edited, &c->rules[kind],
                                                &donor->policy.rules[kind], most, &editor)) {
            chosen = edited;
            fingerprint = fingerprint_of(c, kind, &edited);
            is_found = !uses_fingerprints(c) || is_worth_a_race(c, kind, &edited, &fingerprint);
        }
    }
    c->rules[kind] = chosen;
    c->member->fingerprints[kind] = fingerprint;
    c->member->is_edited = true;
    c->member->variance = EDITED_VARIANCE;
}

static void change_rules(child *c, bool is_crossed) {
    bool has_routing = c->breeder->has_routing;
    bool edits = chance(c, is_crossed ? SHARE_EDITED_AFTER_CROSSOVER : SHARE_EDITED);
    js_rule_kind changed = has_routing && chance(c, SHARE_OF_MAR_CHANGES) ? JS_MAR : JS_JSR;
    vary(c, changed, edits || is_crossed ? USUAL_SPREAD : LONE_SPREAD);
    if (is_crossed && has_routing) {
        vary(c, changed == JS_JSR ? JS_MAR : JS_JSR, USUAL_SPREAD);
    }
    if (edits) {
        edit(c, changed);
    }
}

bool js_breed_child(js_member *member, const js_breeder *breeder, js_random *random,
                    js_error *error) {
    const js_archive *archive = breeder->archive;
    size_t place = js_archive_draw_place(archive, random);
    const js_member *parent = &archive->members[place];
    child c = {breeder, random, .member = member};
    const js_archive *mates = draw_archive(&c, is_in_a_front(&c) ? SHARE_OF_FOREIGN_MATES_IN_A_FRONT
                                                                 : SHARE_OF_FOREIGN_MATES);
    const js_member *mate =
        chance(&c, SHARE_OF_CROSSOVER) ? js_archive_draw_mate(mates, place, random) : parent;
    if (mate == parent || mate->policy.routing != parent->policy.routing ||
        !cross_rules(&c, parent, mate)) {
        mate = parent;
        copy_rules(&c, parent);
    }
    /* Another island's estimates are of other objectives. */
    bool is_foreign = mate != parent && mates != archive;
    *member = (js_member){.variance = INHERITED_VARIANCE, .is_new = true};
    memcpy(member->fingerprints, parent->fingerprints, sizeof member->fingerprints);
    for (size_t k = 0; k < JS_MAX_CHOSEN_OBJECTIVES; k++) {
        member->estimate.of[k] =
            (parent->estimate.of[k] + (is_foreign ? parent : mate)->estimate.of[k]) / 2;
    }
    change_rules(&c, mate != parent);
    if (is_foreign) {
        member->variance = FOREIGN_VARIANCE;
        member->is_edited = true;
    }

    js_policy policy = {.routing = parent->policy.routing};
    if (breeder->has_routing && breeder->settings->routing == JS_EITHER_ROUTING &&
        chance(&c, SHARE_OF_ROUTING_CHANGES)) {
        policy.routing = policy.routing == JS_PUSH ? JS_PULL : JS_PUSH;
        member->variance = EDITED_VARIANCE;
    }
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        policy.rules[kind] = (js_rule){kind, c.rules[kind].length, c.rules[kind].nodes};
    }
    return js_policy_copy(&member->policy, &policy, error);
}

void js_take_fingerprints(js_member *member, const js_breeder *breeder) {
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        const js_rule *rule = &member->policy.rules[kind];
        member->fingerprints[kind] =
            js_fingerprint_of(&breeder->samples[kind], rule->nodes, rule->length - 1);
    }
}

bool js_take_migrant(js_member *migrant, const js_member *original, const js_breeder *breeder,
                     js_error *error) {
    *migrant = (js_member){.variance = JS_UNKNOWN_VARIANCE, .is_new = true};
    if (!js_policy_copy(&migrant->policy, &original->policy, error)) {
        return false;
    }
    js_take_fingerprints(migrant, breeder);
    return true;
}

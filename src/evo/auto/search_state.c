#include "evo/auto/search_state.h"

#include "base/memory.h"
#include "evo/auto/edit.h"
#include "front/serialise.h"

static void transfer_vector(js_wire *wire, js_vector *vector, const js_lore *lore) {
    js_wire_doubles(wire, vector->of, js_objective_count(lore->elite.objectives));
}

static void transfer_member(js_wire *wire, js_member *member, const js_lore *lore, size_t sources) {
    js_transfer_policy(wire, &member->policy);
    for (size_t kind = 0; !wire->failed && kind < JS_RULE_KIND_COUNT; kind++) {
        const js_rule *rule = &member->policy.rules[kind];
        js_wire_require(wire, js_node_depth(rule->nodes, rule->length - 1) <= JS_MOST_DRAFT_NODES);
        for (size_t i = 0; i < JS_PROBE_DECISIONS; i++) {
            size_t choice = member->prints[kind].choices[i];
            js_wire_size(wire, &choice, JS_PROBE_ROWS - 1);
            member->prints[kind].choices[i] = (uint8_t)choice;
        }
    }
    js_transfer_score(wire, &member->score);
    transfer_vector(wire, &member->place, lore);
    if (js_wire_reads(wire)) {
        member->by_source = js_array(sources, sizeof(js_score));
    }
    for (size_t i = 0; js_wire_obtained(wire, member->by_source != NULL) && i < sources; i++) {
        js_transfer_score(wire, &member->by_source[i]);
    }
}

static void transfer_elite(js_wire *wire, js_lore *lore, size_t sources) {
    js_elite *elite = &lore->elite;
    js_wire_count(wire, &elite->count, JS_ELITE_SIZE);
    for (size_t i = 0; i < elite->count; i++) {
        transfer_member(wire, &elite->members[i], lore, sources);
    }
    transfer_vector(wire, &elite->offset, lore);
    transfer_vector(wire, &elite->least, lore);
    transfer_vector(wire, &elite->range, lore);
}

/* Only the columns that a member or a child can read. */
static void transfer_probe(js_wire *wire, js_lore *lore, js_rule_kind kind) {
    js_probe *probe = &lore->probes[kind];
    js_wire_size(wire, &probe->count, JS_PROBE_DECISIONS);
    uint64_t columns = lore->settings->terminals[kind] & (JS_BIT(JS_TERMINAL_COUNT) - 1);
    for (size_t i = 0; !js_wire_reads(wire) && i < lore->elite.count; i++) {
        columns |= js_rule_terminals(&lore->elite.members[i].policy.rules[kind]);
    }
    js_wire_bits(wire, &columns);
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (columns & JS_BIT(i)) {
            js_wire_floats(wire, probe->terminals[i].values, JS_COUNT(probe->terminals[i].values));
        }
    }
}

static void transfer_surrogate(js_wire *wire, js_surrogate *surrogate, const js_lore *lore) {
    for (size_t decision = 0; decision < JS_PROBE_DECISIONS; decision++) {
        for (size_t row = 0; row < JS_PROBE_ROWS; row++) {
            transfer_vector(wire, &surrogate->costs[decision][row], lore);
        }
    }
    transfer_vector(wire, &surrogate->cost_of_change, lore);
}

static void transfer_behaviours(js_wire *wire, js_interner *tried) {
    size_t count = tried->count;
    js_wire_count(wire, &count, SIZE_MAX);
    for (size_t i = 0, number = 0; !wire->failed && i < count; i++) {
        uint64_t key = 0;
        if (js_wire_reads(wire)) {
            js_wire_bits(wire, &key);
            js_wire_obtained(wire, js_intern(tried, &key, sizeof key, &number));
        } else {
            memcpy(&key, js_interner_key(tried, i), sizeof key);
            js_wire_bits(wire, &key);
        }
    }
}

void js_lore_transfer(js_wire *wire, js_lore *lore, size_t sources) {
    transfer_elite(wire, lore, sources);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        transfer_probe(wire, lore, kind);
        transfer_surrogate(wire, &lore->surrogates[kind], lore);
    }
    transfer_behaviours(wire, &lore->tried);
}

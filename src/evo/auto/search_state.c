#include "evo/auto/search_state.h"

#include "base/memory.h"
#include "evo/auto/edit.h"
#include "front/serialise.h"

static void serialise_vector(js_serialiser *io, js_vector *vector, const js_search_state *state) {
    js_serialise_doubles(io, vector->of, js_objective_count(state->archive.objectives));
}

static void serialise_member(js_serialiser *io, js_member *member, const js_search_state *state,
                             size_t sources) {
    js_serialise_policy(io, &member->policy);
    for (size_t kind = 0; !io->failed && kind < JS_RULE_KIND_COUNT; kind++) {
        const js_rule *rule = &member->policy.rules[kind];
        js_serialiser_require(io,
                              js_node_depth(rule->nodes, rule->length - 1) <= JS_MOST_DRAFT_NODES);
        for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i++) {
            size_t choice = member->fingerprints[kind].choices[i];
            js_serialise_size(io, &choice, JS_SAMPLE_ROWS - 1);
            member->fingerprints[kind].choices[i] = (uint8_t)choice;
        }
    }
    js_serialise_score(io, &member->score);
    serialise_vector(io, &member->normalised, state);
    if (js_uses_part(state->settings, JS_PART_ROTATION)) {
        js_serialise_size(io, &member->earlier_sets, UINT32_MAX);
        serialise_vector(io, &member->correction, state);
    }
    if (js_serialiser_reads(io)) {
        member->by_source = js_array(sources, sizeof(js_score));
    }
    for (size_t i = 0; js_serialiser_allocated(io, member->by_source != NULL) && i < sources; i++) {
        js_serialise_score(io, &member->by_source[i]);
    }
}

static void serialise_archive(js_serialiser *io, js_search_state *state, size_t sources) {
    js_archive *archive = &state->archive;
    js_serialise_count(io, &archive->count, JS_ARCHIVE_SIZE);
    for (size_t i = 0; i < archive->count; i++) {
        serialise_member(io, &archive->members[i], state, sources);
    }
    serialise_vector(io, &archive->offset, state);
    serialise_vector(io, &archive->least, state);
    serialise_vector(io, &archive->range, state);
    if (js_uses_part(state->settings, JS_PART_ROTATION)) {
        serialise_vector(io, &archive->noise, state);
    }
}

/* Only the columns that a member or a child can read. */
static void serialise_sample(js_serialiser *io, js_search_state *state, js_rule_kind kind) {
    js_decision_sample *sample = &state->samples[kind];
    js_serialise_size(io, &sample->count, JS_SAMPLE_DECISIONS);
    js_terminal_set columns = state->settings->leaves[kind].terminals;
    for (size_t i = 0; !js_serialiser_reads(io) && i < state->archive.count; i++) {
        JS_SET_ADD_ALL(columns, js_rule_terminals(&state->archive.members[i].policy.rules[kind]));
    }
    js_serialise_set(io, columns.words, JS_TERMINAL_COUNT);
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(columns, i)) {
            js_serialise_floats(io, sample->terminals[i].values,
                                JS_COUNT(sample->terminals[i].values));
        }
    }
}

static void serialise_surrogate(js_serialiser *io, js_surrogate *surrogate,
                                const js_search_state *state) {
    for (size_t decision = 0; decision < JS_SAMPLE_DECISIONS; decision++) {
        for (size_t row = 0; row < JS_SAMPLE_ROWS; row++) {
            serialise_vector(io, &surrogate->costs[decision][row], state);
        }
    }
    serialise_vector(io, &surrogate->cost_of_change, state);
}

static void serialise_behaviours(js_serialiser *io, js_interner *tried) {
    size_t count = tried->count;
    js_serialise_count(io, &count, SIZE_MAX);
    for (size_t i = 0, number = 0; !io->failed && i < count; i++) {
        uint64_t key = 0;
        if (js_serialiser_reads(io)) {
            js_serialise_bits(io, &key);
            js_serialiser_allocated(io, js_intern(tried, &key, sizeof key, &number));
        } else {
            memcpy(&key, js_interner_key(tried, i), sizeof key);
            js_serialise_bits(io, &key);
        }
    }
}

void js_search_state_serialise(js_serialiser *io, js_search_state *state, size_t sources) {
    serialise_archive(io, state, sources);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        serialise_sample(io, state, kind);
        serialise_surrogate(io, &state->surrogates[kind], state);
    }
    serialise_behaviours(io, &state->tried);
}

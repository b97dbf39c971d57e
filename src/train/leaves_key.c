#include "train/leaves_key.h"

#include "evo/settings.h"

/* The choices are the terminals, and then this. */
enum { ERC = JS_TERMINAL_COUNT };

typedef JS_BIT_SET(ERC + 1) choices;

static const char *leaf_name(size_t index, js_rule_kind kind) {
    if (index >= ERC) {
        return index == ERC ? "ERC" : NULL;
    }
    return js_terminals[index].kind == kind ? js_terminals[index].name : "";
}

const char *js_jsr_leaf_name(size_t index) {
    return leaf_name(index, JS_JSR);
}

const char *js_mar_leaf_name(size_t index) {
    return leaf_name(index, JS_MAR);
}

static bool read_leaves(const js_key *key, js_json value, void *field, js_error *error) {
    choices chosen = {0};
    if (!js_set_key.read(key, value, chosen.words, error)) {
        return false;
    }
    js_leaves *leaves = field;
    *leaves = (js_leaves){.has_constants = JS_SET_HAS(chosen, ERC)};
    JS_SET_REMOVE(chosen, ERC);
    JS_SET_ADD_ALL(leaves->terminals, chosen);
    return true;
}

static void write_leaves(const js_key *key, const void *field, js_json_writer *json) {
    const js_leaves *leaves = field;
    choices chosen = {0};
    js_bits_add_all(chosen.words, leaves->terminals.words, JS_SET_WORDS(leaves->terminals));
    if (leaves->has_constants) {
        JS_SET_ADD(chosen, ERC);
    }
    js_set_key.write(key, chosen.words, json);
}

const js_key_type js_leaves_key = {read_leaves, write_leaves};

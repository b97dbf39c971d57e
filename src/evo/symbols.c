#include "evo/symbols.h"

#include "base/memory.h"

#include <string.h>

enum { EVOLVED_EXPONENT = 2 };

/* XWINQ and WDN look at every machine for each decision. */
enum { MOST_MACHINES_TO_LOOK_AT = 50 };

uint64_t js_paper_functions(void) {
    return 1U << JS_OP_ADD | 1U << JS_OP_SUB | 1U << JS_OP_MUL | 1U << JS_OP_DIV | 1U << JS_OP_MAX |
           1U << JS_OP_MIN;
}

js_leaves js_paper_leaves(js_rule_kind kind) {
    js_leaves leaves = {.has_constants = true};
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (js_terminals[i].kind == kind && js_terminals[i].evolved) {
            JS_SET_ADD(leaves.terminals, i);
        }
    }
    return leaves;
}

/* Adds those of the names, which spaces separate, that are terminals of this kind. */
static void add_if(js_leaves *leaves, js_rule_kind kind, bool useful, const char *names) {
    for (const char *at = names; useful && *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        size_t terminal = js_terminal_find(at, length);
        if (terminal < JS_TERMINAL_COUNT && js_terminals[terminal].kind == kind) {
            JS_SET_ADD(leaves->terminals, terminal);
        }
        at += length;
    }
}

js_leaves js_leaves_for(js_rule_kind kind, js_features features) {
    js_leaves leaves = js_paper_leaves(kind);
    add_if(&leaves, kind, features & JS_HAS_SETUPS, "ST WST");
    add_if(&leaves, kind, features & JS_HAS_TRANSPORT, "NTT WTT");
    add_if(&leaves, kind, features & JS_HAS_HOURS, "WAT");
    add_if(&leaves, kind, features & JS_HAS_BATCHES, "BF WBF");
    add_if(&leaves, kind, features & JS_HAS_WAITS, "WAIT");
    add_if(&leaves, kind, features & JS_HAS_RESOURCES, "RS WLR");
    add_if(&leaves, kind, features & JS_HAS_ASSEMBLIES, "NOP SW");
    add_if(&leaves, kind, features & ~(js_features)JS_HAS_INEXACT_TIMES, "JW JRPT JSLACK");
    return leaves;
}

static js_leaves steady_leaves(js_rule_kind kind, js_features features) {
    js_leaves leaves = js_leaves_for(kind, features);
    add_if(&leaves, kind, true, "APT JW JRPT JSLACK");
    add_if(&leaves, kind, features & JS_HAS_SETUPS, "AST");
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (js_terminals[i].grows) {
            JS_SET_REMOVE(leaves.terminals, i);
        }
    }
    return leaves;
}

js_leaves js_auto_leaves(js_rule_kind kind, js_features features, size_t machines) {
    js_leaves leaves = steady_leaves(kind, features);
    add_if(&leaves, kind, features == 0, "QPT WIQ MWT JTIS");
    add_if(&leaves, kind, features == 0 && machines <= MOST_MACHINES_TO_LOOK_AT, "XWINQ WDN");
    return leaves;
}

js_leaves js_real_shop_leaves(js_rule_kind kind, js_features features, bool has_routing) {
    js_leaves leaves = steady_leaves(kind, features);
    add_if(&leaves, kind, true, "OSLACK LWQ");
    add_if(&leaves, kind, has_routing, "XPT NOC WFT JOSLACK");
    add_if(&leaves, kind, features & JS_HAS_SETUPS, "FWQ");
    add_if(&leaves, kind, features & JS_HAS_HOURS, "OTDD TOFF WOFF");
    return leaves;
}

js_symbols js_symbols_for(const js_train_settings *settings, js_rule_kind kind) {
    js_symbols symbols = {0};
    for (size_t op = 0; op < JS_OP_COUNT; op++) {
        if (settings->functions >> op & 1) {
            symbols.items[symbols.functions++] =
                (js_node){.op = (uint16_t)op, .value = op == JS_OP_POW ? EVOLVED_EXPONENT : 0};
            symbols.max_arity = js_max_size(symbols.max_arity, js_functions[op].arity);
        }
    }
    js_node *leaves = symbols.items + symbols.functions;
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(settings->leaves[kind].terminals, i)) {
            leaves[symbols.leaves++] = (js_node){.op = JS_OP_TERMINAL, .index = (uint16_t)i};
        }
    }
    if (settings->leaves[kind].has_constants) {
        leaves[symbols.leaves++] = (js_node){.op = JS_OP_CONSTANT};
    }
    return symbols;
}

js_node js_symbol_make(const js_symbols *symbols, size_t index, js_random *random) {
    js_node node = symbols->items[index];
    if (node.op == JS_OP_CONSTANT) {
        node.value = 1 - js_random_unit(random);
    }
    return node;
}

#include "evo/symbols.h"

#include "base/memory.h"

_Static_assert(JS_CONSTANT_LEAF < 63, "a set of terminals is 64 bits");

enum { EVOLVED_EXPONENT = 2 };

uint64_t js_paper_functions(void) {
    return 1U << JS_OP_ADD | 1U << JS_OP_SUB | 1U << JS_OP_MUL | 1U << JS_OP_DIV | 1U << JS_OP_MAX |
           1U << JS_OP_MIN;
}

uint64_t js_paper_terminals(js_rule_kind kind) {
    uint64_t set = JS_BIT(JS_CONSTANT_LEAF);
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        set |= (uint64_t)(js_terminals[i].kind == kind && js_terminals[i].evolved) << i;
    }
    return set;
}

uint64_t js_terminals_for(js_rule_kind kind, js_features features) {
    static const struct {
        const char *name;
        js_features useful_with;
    } extras[] = {
        {"ST", JS_HAS_SETUPS},
        {"WST", JS_HAS_SETUPS},
        {"NTT", JS_HAS_TRANSPORT},
        {"WTT", JS_HAS_TRANSPORT},
        {"WAT", JS_HAS_HOURS},
        {"JW", ~0U},
        {"JRPT", ~0U},
        {"JSLACK", ~0U},
    };
    uint64_t set = js_paper_terminals(kind);
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        for (size_t k = 0; js_terminals[i].kind == kind && k < JS_COUNT(extras); k++) {
            bool useful = features & extras[k].useful_with & ~(js_features)JS_HAS_INEXACT_TIMES;
            set |= useful && strcmp(js_terminals[i].name, extras[k].name) == 0 ? JS_BIT(i) : 0;
        }
    }
    return set;
}

uint64_t js_auto_terminals(js_rule_kind kind, js_features features) {
    const char *const extras[] = {"APT", "JW", "JRPT", "JSLACK",
                                  features & JS_HAS_SETUPS ? "AST" : ""};
    uint64_t set = js_terminals_for(kind, features);
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        for (size_t k = 0; js_terminals[i].kind == kind && k < JS_COUNT(extras); k++) {
            set |= strcmp(js_terminals[i].name, extras[k]) == 0 ? JS_BIT(i) : 0;
        }
        set &= js_terminals[i].grows ? ~JS_BIT(i) : UINT64_MAX;
    }
    return set;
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
        if (settings->terminals[kind] >> i & 1) {
            leaves[symbols.leaves++] = (js_node){.op = JS_OP_TERMINAL, .index = (uint16_t)i};
        }
    }
    if (settings->terminals[kind] >> JS_CONSTANT_LEAF & 1) {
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

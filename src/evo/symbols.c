#include "evo/symbols.h"

#include "base/memory.h"

_Static_assert(JS_CONSTANT_LEAF < 63, "a set of terminals is 64 bits");

enum { EVOLVED_EXPONENT = 2 };

/* XWINQ and WDN look at every machine for each decision. */
enum { MOST_MACHINES_TO_LOOK_AT = 50 };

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

static uint64_t of_kind(js_rule_kind kind, uint64_t terminals) {
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        terminals &= js_terminals[i].kind == kind ? UINT64_MAX : ~JS_BIT(i);
    }
    return terminals;
}

static uint64_t named_if(bool useful, const char *names) {
    return useful ? js_terminals_named(names) : 0;
}

uint64_t js_terminals_for(js_rule_kind kind, js_features features) {
    return js_paper_terminals(kind) |
           of_kind(kind,
                   named_if(features & JS_HAS_SETUPS, "ST WST") |
                       named_if(features & JS_HAS_TRANSPORT, "NTT WTT") |
                       named_if(features & JS_HAS_HOURS, "WAT") |
                       named_if(features & JS_HAS_BATCHES, "BF WBF") |
                       named_if(features & JS_HAS_WAITS, "WAIT") |
                       named_if(features & JS_HAS_RESOURCES, "RS WLR") |
                       named_if(features & JS_HAS_ASSEMBLIES, "NOP SW") |
                       named_if(features & ~(js_features)JS_HAS_INEXACT_TIMES, "JW JRPT JSLACK"));
}

static uint64_t steady_terminals(js_rule_kind kind, js_features features) {
    uint64_t set = js_terminals_for(kind, features) |
                   of_kind(kind, js_terminals_named("APT JW JRPT JSLACK") |

                                     named_if(features & JS_HAS_SETUPS, "AST"));
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        set &= js_terminals[i].grows ? ~JS_BIT(i) : UINT64_MAX;
    }
    return set;
}

uint64_t js_auto_terminals(js_rule_kind kind, js_features features, size_t machines) {
    return steady_terminals(kind, features) |
           of_kind(kind, named_if(features == 0, "QPT WIQ MWT JTIS") |
                             named_if(features == 0 && machines <= MOST_MACHINES_TO_LOOK_AT,
                                      "XWINQ WDN"));
}

uint64_t js_real_shop_terminals(js_rule_kind kind, js_features features, bool has_routing) {
    return steady_terminals(kind, features) |
           of_kind(kind, js_terminals_named("OSLACK LWQ") |
                             named_if(has_routing, "XPT NOC WFT JOSLACK") |
                             named_if(features & JS_HAS_SETUPS, "FWQ") |
                             named_if(features & JS_HAS_HOURS, "OTDD TOFF WOFF"));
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

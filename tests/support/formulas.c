#include "support/formulas.h"

#include "rule/print.h"
#include "rule/terminal.h"
#include "support/check.h"

#include <math.h>

typedef struct {
    js_random *random;
    js_rule_kind kind;
    bool with_rnd;
    js_node nodes[JS_MAX_NODES];
    size_t length;
} maker;

static js_node random_leaf(maker *m) {
    static const double awkward[] = {0, -0.0, 1, -1, 2, 0.1, -2.5, 1e308, 5e-324, 1e-7, 1e21};
    if (js_random_below(m->random, 5) == 0) {
        size_t pick = js_random_below(m->random, 2 * JS_COUNT(awkward));
        return (js_node){.op = JS_OP_CONSTANT,
                         .value =
                             pick < JS_COUNT(awkward) ? awkward[pick] : js_random_unit(m->random)};
    }
    for (;;) {
        size_t pick = js_random_below(m->random, JS_TERMINAL_COUNT);
        if (js_terminals[pick].kind == m->kind &&
            (m->with_rnd || strcmp(js_terminals[pick].name, "RND") != 0)) {
            return (js_node){.op = JS_OP_TERMINAL, .index = (uint16_t)pick};
        }
    }
}

static void add_subtree(maker *m, size_t depth) {
    js_node node = {
        .op = (uint16_t)(JS_OP_ADD + js_random_below(m->random, JS_OP_COUNT - JS_OP_ADD))};
    if (depth == 1 || js_random_below(m->random, 8) == 0) {
        node = random_leaf(m);
    } else if (node.op == JS_OP_POW) {
        node.value = (double)js_random_below(m->random, 2 * JS_MAX_EXPONENT + 1) - JS_MAX_EXPONENT;
    }
    for (size_t i = 0; i < js_functions[node.op].arity; i++) {
        add_subtree(m, depth - 1);
    }
    m->length = js_nodes_append(m->nodes, m->length, node);
}

js_rule random_rule(js_random *random, js_rule_kind kind, size_t depth, bool with_rnd) {
    static maker m;
    m.random = random;
    m.kind = kind;
    m.with_rnd = with_rnd;
    m.length = 0;
    add_subtree(&m, depth);
    m.random = NULL;
    js_rule rule = {0};
    MUST(js_rule_create(&rule, kind, m.nodes, m.length, &failure));
    return rule;
}

static double look_up(const named_value *terminals, const char *name) {
    for (; terminals->name; terminals++) {
        if (strcmp(terminals->name, name) == 0) {
            return terminals->value;
        }
    }
    fail_test(__FILE__, __LINE__, "no value for %s", name);
}

static double power(double base, int exponent) {
    double product = 1;
    for (int i = 0; i < abs(exponent); i++) {
        product *= base;
    }
    if (exponent >= 0) {
        return product;
    }
    return product == 0 ? 1 : 1 / product;
}

static double value_at(const js_node *nodes, size_t at, const named_value *terminals) {
    double x[JS_MAX_ARITY] = {0};
    for (size_t i = 0; i < js_functions[nodes[at].op].arity; i++) {
        x[i] = value_at(nodes, js_node_argument(nodes, at, i), terminals);
    }
    switch (nodes[at].op) {
    case JS_OP_CONSTANT:
        return nodes[at].value;
    case JS_OP_TERMINAL:
        return look_up(terminals, js_terminals[nodes[at].index].name);
    case JS_OP_ADD:
        return x[0] + x[1];
    case JS_OP_SUB:
        return x[0] - x[1];
    case JS_OP_MUL:
        return x[0] * x[1];
    case JS_OP_DIV:
        return x[1] == 0 ? 1 : x[0] / x[1];
    case JS_OP_MAX:
        return x[0] > x[1] ? x[0] : x[1];
    case JS_OP_MIN:
        return x[0] < x[1] ? x[0] : x[1];
    case JS_OP_NEG:
        return -x[0];
    case JS_OP_ABS:
        return fabs(x[0]);
    case JS_OP_SQRT:
        return sqrt(fabs(x[0]));
    case JS_OP_EXP:
        return exp(x[0]);
    case JS_OP_POW:
        return power(x[0], (int)nodes[at].value);
    default:
        return x[0] > 0 ? x[1] : x[2];
    }
}

double literal_priority(const js_rule *rule, const named_value *terminals) {
    double value = value_at(rule->nodes, rule->length - 1, terminals);
    return isnan(value) ? -INFINITY : value;
}

const char *formula_of(const js_rule *rule) {
    static js_text text;
    text.length = 0;
    js_rule_print(rule, &text);
    return js_text_string(&text);
}

bool same_rule(const js_rule *a, const js_rule *b) {
    bool same = a->kind == b->kind && a->length == b->length;
    for (size_t i = 0; same && i < a->length; i++) {
        const js_node *x = &a->nodes[i];
        const js_node *y = &b->nodes[i];
        same = x->op == y->op && x->index == y->index && x->size == y->size &&
               js_double_bits(x->value) == js_double_bits(y->value);
    }
    return same;
}

jitshop_policy *public_policy_of(const js_policy *policy) {
    char *jsr = strdup(formula_of(&policy->rules[JS_JSR]));
    jitshop_policy *pushing =
        jitshop_policy_parse(jsr, formula_of(&policy->rules[JS_MAR]), &public_failure);
    jitshop_policy *routed = jitshop_policy_with_routing(
        pushing, policy->routing == JS_PULL ? JITSHOP_PULL : JITSHOP_PUSH, &public_failure);
    MUST(routed);
    jitshop_policy_destroy(pushing);
    free(jsr);
    return routed;
}

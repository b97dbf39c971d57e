#include "rule/rule.h"

#include "base/memory.h"

#include <string.h>

bool js_rule_create(js_rule *rule, js_rule_kind kind, const js_node *nodes, size_t length,
                    js_error *error) {
    js_node *owned = js_array(length, sizeof *owned);
    if (!owned) {
        return js_out_of_memory(error);
    }
    memcpy(owned, nodes, length * sizeof *owned);
    *rule = (js_rule){kind, length, owned};
    return true;
}

bool js_rule_copy(js_rule *copy, const js_rule *rule, js_error *error) {
    return js_rule_create(copy, rule->kind, rule->nodes, rule->length, error);
}

void js_rule_destroy(js_rule *rule) {
    free(rule->nodes);
    *rule = (js_rule){0};
}

size_t js_nodes_append(js_node *nodes, size_t length, js_node node) {
    node.size = 1;
    for (size_t i = 0; i < js_functions[node.op].arity; i++) {
        node.size += nodes[length - node.size].size;
    }
    nodes[length] = node;
    return length + 1;
}

size_t js_node_argument(const js_node *nodes, size_t at, size_t which) {
    size_t root = at - 1;
    for (size_t later = which + 1; later < js_functions[nodes[at].op].arity; later++) {
        root -= nodes[root].size;
    }
    return root;
}

bool js_is_zero_test(const js_node *nodes, size_t at) {
    if (nodes[at].op != JS_OP_DIV) {
        return false;
    }
    const js_node *top = &nodes[js_node_argument(nodes, at, 0)];
    return top->op == JS_OP_CONSTANT && top->value == 0;
}

size_t js_node_depth(const js_node *nodes, size_t at) {
    size_t deepest = 0;
    for (size_t i = 0; i < js_functions[nodes[at].op].arity; i++) {
        deepest = js_max_size(deepest, js_node_depth(nodes, js_node_argument(nodes, at, i)));
    }
    return deepest + 1;
}

js_terminal_set js_rule_terminals(const js_rule *rule) {
    js_terminal_set terminals = {0};
    for (size_t at = 0; at < rule->length; at++) {
        if (rule->nodes[at].op == JS_OP_TERMINAL) {
            JS_SET_ADD(terminals, rule->nodes[at].index);
        }
    }
    return terminals;
}

js_terminal_set js_policy_terminals(const js_policy *policy) {
    js_terminal_set terminals = js_rule_terminals(&policy->rules[JS_JSR]);
    JS_SET_ADD_ALL(terminals, js_rule_terminals(&policy->rules[JS_MAR]));
    return terminals;
}

bool js_policy_copy(js_policy *copy, const js_policy *policy, js_error *error) {
    *copy = (js_policy){.ready = policy->ready, .routing = policy->routing};
    if (js_rule_copy(&copy->rules[JS_JSR], &policy->rules[JS_JSR], error) &&
        js_rule_copy(&copy->rules[JS_MAR], &policy->rules[JS_MAR], error)) {
        return true;
    }
    js_policy_destroy(copy);
    return false;
}

void js_policy_destroy(js_policy *policy) {
    js_rule_destroy(&policy->rules[JS_JSR]);
    js_rule_destroy(&policy->rules[JS_MAR]);
}

static bool rules_equal(const js_rule *a, const js_rule *b) {
    bool equal = a->length == b->length;
    for (size_t i = 0; equal && i < a->length; i++) {
        equal = a->nodes[i].op == b->nodes[i].op && a->nodes[i].index == b->nodes[i].index &&
                a->nodes[i].value == b->nodes[i].value;
    }
    return equal;
}

bool js_policies_equal(const js_policy *a, const js_policy *b) {
    return a->routing == b->routing && rules_equal(&a->rules[JS_JSR], &b->rules[JS_JSR]) &&
           rules_equal(&a->rules[JS_MAR], &b->rules[JS_MAR]);
}

bool js_policy_passes_over(const js_policy *policy) {
    return policy->routing == JS_PULL &&
           js_terminals_include(js_rule_terminals(&policy->rules[JS_MAR]), "WFT");
}

size_t js_policy_size(const js_policy *policy) {
    return policy->rules[JS_JSR].length + policy->rules[JS_MAR].length;
}

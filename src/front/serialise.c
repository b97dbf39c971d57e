#include "front/serialise.h"

#include "base/memory.h"
#include "rule/terminal.h"

#include <math.h>
#include <string.h>

void js_transfer_node(js_wire *wire, js_node *node, js_rule_kind kind) {
    size_t op = node->op;
    size_t index = node->index;
    double value = node->value;
    js_wire_size(wire, &op, JS_OP_COUNT - 1);
    js_wire_require(wire, op != JS_OP_INPUT);
    if (op == JS_OP_TERMINAL) {
        js_wire_size(wire, &index, JS_TERMINAL_COUNT - 1);
        js_wire_require(wire, js_terminals[index].kind == kind);
    } else if (op == JS_OP_CONSTANT || op == JS_OP_POW) {
        js_wire_doubles(wire, &value, 1);
        js_wire_require(wire, op == JS_OP_POW
                                  ? fabs(value) <= (double)JS_MAX_EXPONENT && value == floor(value)
                                  : isfinite(value));
    }
    if (js_wire_reads(wire) && !wire->failed) {
        *node = (js_node){(uint16_t)op, (uint16_t)index, 1, value};
    }
}

static void read_nodes(js_wire *wire, js_rule *rule, size_t length) {
    rule->nodes = js_array(length, sizeof(js_node));
    size_t subtrees = 0;
    while (js_wire_obtained(wire, rule->nodes != NULL) && rule->length < length) {
        js_node node = {0};
        js_transfer_node(wire, &node, rule->kind);
        size_t arity = js_functions[node.op].arity;
        if (js_wire_require(wire, arity <= subtrees)) {
            subtrees = subtrees - arity + 1;
            rule->length = js_nodes_append(rule->nodes, rule->length, node);
        }
    }
    js_wire_require(wire, subtrees == 1);
}

void js_transfer_rule(js_wire *wire, js_rule *rule, js_rule_kind kind) {
    size_t length = rule->length;
    js_wire_count(wire, &length, JS_MAX_NODES);
    if (js_wire_reads(wire)) {
        rule->kind = kind;
        read_nodes(wire, rule, length);
        return;
    }
    for (size_t i = 0; i < rule->length; i++) {
        js_transfer_node(wire, &rule->nodes[i], kind);
    }
}

void js_transfer_policy(js_wire *wire, js_policy *policy) {
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_transfer_rule(wire, &policy->rules[kind], kind);
    }
}

void js_transfer_growing(js_wire *wire, double *values, size_t count) {
    js_wire_count(wire, &count, count);
    js_wire_doubles(wire, values, count);
}

void js_transfer_score(js_wire *wire, js_score *score) {
    js_transfer_growing(wire, score->values, JS_OBJECTIVE_COUNT);
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        js_wire_require(wire, score->values[k] >= 0);
    }
}

static void read_member(js_wire *wire, js_policy_set *set) {
    js_text id = {0};
    js_policy policy = {0};
    js_score score = {0};
    js_error no_memory;
    js_wire_text(wire, &id);
    js_transfer_policy(wire, &policy);
    js_transfer_score(wire, &score);
    if (!wire->failed) {
        js_wire_obtained(wire,
                         js_policy_set_add(set, js_text_string(&id), &policy, score, &no_memory));
    }
    js_text_destroy(&id);
    js_policy_destroy(&policy);
}

void js_transfer_policy_set(js_wire *wire, js_policy_set *set) {
    size_t count = set->count;
    js_wire_count(wire, &count, SIZE_MAX);
    for (size_t i = 0; !wire->failed && i < count; i++) {
        if (js_wire_reads(wire)) {
            read_member(wire, set);
        } else {
            js_wire_text(wire, &(js_text){.data = set->ids[i], .length = strlen(set->ids[i])});
            js_transfer_policy(wire, &set->policies[i]);
            js_transfer_score(wire, &set->scores[i]);
        }
    }
}

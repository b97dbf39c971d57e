#include "front/serialise.h"

#include "base/memory.h"
#include "rule/terminal.h"

#include <math.h>
#include <string.h>

void js_serialise_node(js_serialiser *io, js_node *node, js_rule_kind kind) {
    size_t op = node->op;
    size_t index = node->index;
    double value = node->value;
    js_serialise_size(io, &op, JS_OP_COUNT - 1);
    js_serialiser_require(io, op != JS_OP_INPUT);
    if (op == JS_OP_TERMINAL) {
        js_serialise_size(io, &index, JS_TERMINAL_COUNT - 1);
        js_serialiser_require(io, js_terminals[index].kind == kind);
    } else if (op == JS_OP_CONSTANT || op == JS_OP_POW) {
        js_serialise_doubles(io, &value, 1);
        js_serialiser_require(io, op == JS_OP_POW ? fabs(value) <= (double)JS_MAX_EXPONENT &&
                                                        value == floor(value)
                                                  : isfinite(value));
    }
    if (js_serialiser_reads(io) && !io->failed) {
        *node = (js_node){(uint16_t)op, (uint16_t)index, 1, value};
    }
}

static void read_nodes(js_serialiser *io, js_rule *rule, size_t length) {
    rule->nodes = js_array(length, sizeof(js_node));
    size_t subtrees = 0;
    while (js_serialiser_allocated(io, rule->nodes != NULL) && rule->length < length) {
        js_node node = {0};
        js_serialise_node(io, &node, rule->kind);
        size_t arity = js_functions[node.op].arity;
        if (js_serialiser_require(io, arity <= subtrees)) {
            subtrees = subtrees - arity + 1;
            rule->length = js_nodes_append(rule->nodes, rule->length, node);
        }
    }
    js_serialiser_require(io, subtrees == 1);
}

void js_serialise_rule(js_serialiser *io, js_rule *rule, js_rule_kind kind) {
    size_t length = rule->length;
    js_serialise_count(io, &length, JS_MAX_NODES);
    if (js_serialiser_reads(io)) {
        rule->kind = kind;
        read_nodes(io, rule, length);
        return;
    }
    for (size_t i = 0; i < rule->length; i++) {
        js_serialise_node(io, &rule->nodes[i], kind);
    }
}

/* A policy that pulls starts with a 0, which no rule's length is. So older bytes read as push. */
static void serialise_routing(js_serialiser *io, js_routing *routing) {
    size_t mark = 0;
    if (js_serialiser_reads(io)) {
        js_serialiser ahead = *io;
        js_serialise_size(&ahead, &mark, SIZE_MAX);
        *routing = mark == 0 ? JS_PULL : JS_PUSH;
    }
    if (*routing == JS_PULL) {
        js_serialise_size(io, &mark, 0);
    }
}

void js_serialise_policy(js_serialiser *io, js_policy *policy) {
    serialise_routing(io, &policy->routing);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_serialise_rule(io, &policy->rules[kind], kind);
    }
}

void js_serialise_growing(js_serialiser *io, double *values, size_t count) {
    js_serialise_count(io, &count, count);
    js_serialise_doubles(io, values, count);
}

void js_serialise_score(js_serialiser *io, js_score *score) {
    js_serialise_growing(io, score->values, JS_OBJECTIVE_COUNT);
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        js_serialiser_require(io, score->values[k] >= 0);
    }
}

static void read_member(js_serialiser *io, js_policy_set *set) {
    js_text id = {0};
    js_policy policy = {0};
    js_score score = {0};
    js_error no_memory;
    js_serialise_text(io, &id);
    js_serialise_policy(io, &policy);
    js_serialise_score(io, &score);
    if (!io->failed) {
        js_serialiser_allocated(
            io, js_policy_set_add(set, js_text_string(&id), &policy, score, &no_memory));
    }
    js_text_destroy(&id);
    js_policy_destroy(&policy);
}

void js_serialise_policy_set(js_serialiser *io, js_policy_set *set) {
    size_t count = set->count;
    js_serialise_count(io, &count, SIZE_MAX);
    for (size_t i = 0; !io->failed && i < count; i++) {
        if (js_serialiser_reads(io)) {
            read_member(io, set);
        } else {
            js_serialise_text(io, &(js_text){.data = set->ids[i], .length = strlen(set->ids[i])});
            js_serialise_policy(io, &set->policies[i]);
            js_serialise_score(io, &set->scores[i]);
        }
    }
}

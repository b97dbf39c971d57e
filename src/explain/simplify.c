/* Terms are rewritten in place, from the leaves up. Each rewrite returns true, and leaves fewer
 * nodes. */
#include "explain/simplify.h"

#include "base/memory.h"
#include "explain/term.h"
#include "rule/terminal.h"

#include <math.h>

static bool is(const js_term *term, js_op op) {
    return term->node.op == op;
}

static bool is_number(const js_term *term, double value) {
    return is(term, JS_OP_CONSTANT) && term->node.value == value;
}

static bool become(js_term *term, const js_term *other) {
    *term = *other;
    return true;
}

static bool become_number(js_term *term, double value) {
    *term = (js_term){.node = {.op = JS_OP_CONSTANT, .value = value == 0 ? 0 : value}};
    js_term_bound(term);
    return true;
}

static bool become_function(js_term *term, js_op op, js_term *a, js_term *b) {
    *term = (js_term){.node = {.op = (uint16_t)op}, .arguments = {a, b}};
    return true;
}

static bool rewrite_sum(js_term *term, js_term *a, js_term *b) {
    if (is_number(a, 0) || is_number(b, 0)) {
        return become(term, is_number(a, 0) ? b : a);
    }
    if (is(b, JS_OP_NEG)) {
        return become_function(term, JS_OP_SUB, a, b->arguments[0]);
    }
    if (is(a, JS_OP_NEG)) {
        return become_function(term, JS_OP_SUB, b, a->arguments[0]);
    }
    return js_functions[a->node.op].arity > 0 && js_terms_match(a, b) && become_number(a, 2) &&
           become_function(term, JS_OP_MUL, a, b);
}

static bool rewrite_difference(js_term *term, js_term *a, js_term *b) {
    if (is_number(b, 0)) {
        return become(term, a);
    }
    if (is_number(a, 0)) {
        return become_function(term, JS_OP_NEG, b, NULL);
    }
    if (is(b, JS_OP_NEG)) {
        return become_function(term, JS_OP_ADD, a, b->arguments[0]);
    }
    return js_term_is_finite(a) && js_terms_match(a, b) && become_number(term, 0);
}

/* For products and quotients alike. */
static bool drop_unit_or_signs(js_term *term, js_term *a, js_term *b) {
    if (is_number(b, 1)) {
        return become(term, a);
    }
    if (is_number(b, -1)) {
        return become_function(term, JS_OP_NEG, a, NULL);
    }
    return is(a, JS_OP_NEG) && is(b, JS_OP_NEG) &&
           become_function(term, term->node.op, a->arguments[0], b->arguments[0]);
}

static bool rewrite_product(js_term *term, js_term *left, js_term *right) {
    if (drop_unit_or_signs(term, left, right) || drop_unit_or_signs(term, right, left)) {
        return true;
    }
    if (!js_terms_match(left, right)) {
        return false;
    }
    *term = (js_term){.node = {.op = JS_OP_POW, .value = 2}, .arguments = {left}};
    return true;
}

/* 0 / 0 is 1 too. */
static bool rewrite_quotient(js_term *term, js_term *a, js_term *b) {
    return drop_unit_or_signs(term, a, b) ||
           (js_term_is_finite(a) && js_terms_match(a, b) && become_number(term, 1));
}

static bool rewrite_extreme(js_term *term, js_term *left, js_term *right) {
    bool greatest = is(term, JS_OP_MAX);
    if (js_terms_match(left, right) || js_term_at_least(left, right)) {
        return become(term, greatest ? left : right);
    }
    return js_term_at_least(right, left) && become(term, greatest ? right : left);
}

static bool rewrite_unary(js_term *term, js_term *a) {
    bool ignores_sign = is(term, JS_OP_ABS) || is(term, JS_OP_SQRT) ||
                        (is(term, JS_OP_POW) && (int)term->node.value % 2 == 0);
    if (ignores_sign && (is(a, JS_OP_NEG) || is(a, JS_OP_ABS))) {
        term->arguments[0] = a->arguments[0];
        return true;
    }
    if ((is(term, JS_OP_ABS) && a->least >= 0) || (is(term, JS_OP_POW) && term->node.value == 1)) {
        return become(term, a);
    }
    if (is(term, JS_OP_NEG) && is(a, JS_OP_NEG)) {
        return become(term, a->arguments[0]);
    }
    return is(term, JS_OP_NEG) && is(a, JS_OP_SUB) &&
           become_function(term, JS_OP_SUB, a->arguments[1], a->arguments[0]);
}

static bool rewrite_choice(js_term *term, const js_term *condition, const js_term *yes,
                           const js_term *no) {
    if (condition->least > 0 || js_terms_match(yes, no)) {
        return become(term, yes);
    }
    return condition->most <= 0 && become(term, no);
}

/* A formula has no way to write infinity or NaN, so those stay as they were made. */
static bool fold(js_term *term, const js_term *a) {
    if (term->least == term->most && isfinite(term->least)) {
        return become_number(term, term->least);
    }
    return is(term, JS_OP_EXP) && is(a, JS_OP_CONSTANT) && isfinite(exp(a->node.value)) &&
           become_number(term, exp(a->node.value));
}

static bool rewrite(js_term *term) {
    js_term *a = term->arguments[0];
    js_term *b = term->arguments[1];
    js_term *c = term->arguments[2];
    js_term_bound(term);
    if (!a || fold(term, a)) {
        return a != NULL;
    }
    if (!b || c) {
        return b ? rewrite_choice(term, a, b, c) : rewrite_unary(term, a);
    }
    switch (term->node.op) {
    case JS_OP_ADD:
        return rewrite_sum(term, a, b);
    case JS_OP_SUB:
        return rewrite_difference(term, a, b);
    case JS_OP_MUL:
        return rewrite_product(term, a, b);
    case JS_OP_DIV:
        return rewrite_quotient(term, a, b);
    default:
        return rewrite_extreme(term, a, b);
    }
}

static size_t flatten(const js_term *term, js_node *nodes, size_t length) {
    for (size_t i = 0; i < JS_MAX_ARITY && term->arguments[i]; i++) {
        length = flatten(term->arguments[i], nodes, length);
    }
    return js_nodes_append(nodes, length, term->node);
}

bool js_rule_simplify(js_rule *simple, const js_rule *rule, js_error *error) {
    js_term *terms = js_allocate(rule->length, sizeof *terms, error);
    bool ok = terms && js_rule_copy(simple, rule, error);
    for (size_t at = 0; ok && at < rule->length; at++) {
        terms[at].node = rule->nodes[at];
        for (size_t i = 0; i < js_functions[rule->nodes[at].op].arity; i++) {
            terms[at].arguments[i] = &terms[js_node_argument(rule->nodes, at, i)];
        }
        while (rewrite(&terms[at])) {
        }
    }
    if (ok) {
        simple->length = flatten(&terms[rule->length - 1], simple->nodes, 0);
    }
    free(terms);
    return ok;
}

bool js_policy_simplify(js_policy *simple, const js_policy *policy, js_error *error) {
    *simple = (js_policy){.routing = policy->routing};
    bool ok = js_rule_simplify(&simple->rules[JS_JSR], &policy->rules[JS_JSR], error) &&
              js_rule_simplify(&simple->rules[JS_MAR], &policy->rules[JS_MAR], error);
    /* Even a WFT that cancels out lets busy machines compete. */
    if (ok && js_policy_passes_over(simple) != js_policy_passes_over(policy)) {
        js_rule_destroy(&simple->rules[JS_MAR]);
        ok = js_rule_copy(&simple->rules[JS_MAR], &policy->rules[JS_MAR], error);
    }
    if (!ok) {
        js_policy_destroy(simple);
    }
    return ok;
}

js_terminal_set js_growing_terminals(const js_policy *policy) {
    js_policy simple;
    js_error no_memory;
    const js_policy *judged = js_policy_simplify(&simple, policy, &no_memory) ? &simple : policy;
    js_terminal_set read = js_policy_terminals(judged);
    js_policy_destroy(&simple);
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (!js_terminals[i].grows) {
            JS_SET_REMOVE(read, i);
        }
    }
    return read;
}

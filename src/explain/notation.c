#include "explain/notation.h"

#include "base/number.h"
#include "rule/terminal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const titles[JS_RULE_KIND_COUNT] = {"JSR", "MAR"};

/* @a, @b and @c stand for the arguments. Each is put in parentheses unless it binds as tightly as
 * is needed there. */
static const struct {
    const char *pattern;
    js_binding binding;
    js_binding needed[JS_MAX_ARITY];
} latex[JS_OP_COUNT] = {
    [JS_OP_ADD] = {"@a + @b", JS_BINDS_SUM, {JS_BINDS_SUM, JS_BINDS_PRODUCT}},
    [JS_OP_SUB] = {"@a - @b", JS_BINDS_SUM, {JS_BINDS_SUM, JS_BINDS_PRODUCT}},
    [JS_OP_MUL] = {"@a \\cdot @b", JS_BINDS_PRODUCT, {JS_BINDS_PRODUCT, JS_BINDS_POWER}},
    [JS_OP_DIV] = {"\\frac{@a}{@b}", JS_BINDS_POWER, {JS_BINDS_SUM}},
    [JS_OP_MAX] = {"\\max\\left(@a, @b\\right)", JS_BINDS_POWER, {JS_BINDS_SUM}},
    [JS_OP_MIN] = {"\\min\\left(@a, @b\\right)", JS_BINDS_POWER, {JS_BINDS_SUM}},
    [JS_OP_NEG] = {"-@a", JS_BINDS_SUM, {JS_BINDS_POWER}},
    [JS_OP_ABS] = {"\\left|@a\\right|", JS_BINDS_ATOM, {JS_BINDS_SUM}},
    [JS_OP_SQRT] = {"\\sqrt{\\left|@a\\right|}", JS_BINDS_POWER, {JS_BINDS_SUM}},
    [JS_OP_EXP] = {"\\exp\\left(@a\\right)", JS_BINDS_POWER, {JS_BINDS_SUM}},
    [JS_OP_POW] = {"@a", JS_BINDS_POWER, {JS_BINDS_ATOM}},
    [JS_OP_IFPOS] = {"\\begin{cases} @b & \\text{if } @a > 0 \\\\ @c & \\text{otherwise} "
                     "\\end{cases}",
                     JS_BINDS_SUM,
                     {JS_BINDS_SUM}},
};

static js_binding latex_binding(const js_node *node) {
    if (node->op != JS_OP_CONSTANT) {
        return node->op == JS_OP_TERMINAL ? JS_BINDS_ATOM : latex[node->op].binding;
    }
    if (signbit(node->value)) {
        return JS_BINDS_SUM;
    }
    return strchr(js_number_format(node->value).digits, 'e') ? JS_BINDS_PRODUCT : JS_BINDS_ATOM;
}

static void write_latex_number(double value, js_text *text) {
    js_number_text number = js_number_format(value);
    size_t length = strcspn(number.digits, "e");
    js_text_add_bytes(text, number.digits, length);
    if (number.digits[length]) {
        js_text_printf(text, " \\times 10^{%ld}", strtol(number.digits + length + 1, NULL, 10));
    }
}

static void write_latex(const js_node *nodes, size_t at, js_binding needed, js_text *text) {
    const js_node *node = &nodes[at];
    if (js_is_zero_test(nodes, at)) {
        js_text_add(text, "\\mathbf{1}\\left[");
        write_latex(nodes, at - 1, JS_BINDS_SUM, text);
        js_text_add(text, " = 0\\right]");
        return;
    }
    bool bracketed = latex_binding(node) < needed;
    js_text_add(text, bracketed ? "\\left(" : "");
    if (node->op == JS_OP_CONSTANT) {
        write_latex_number(node->value, text);
    } else if (node->op == JS_OP_TERMINAL) {
        js_text_printf(text, "\\mathrm{%s}", js_terminals[node->index].name);
    }
    for (const char *next = latex[node->op].pattern; next && *next; next++) {
        if (*next == '@') {
            size_t which = (size_t)(*++next - 'a');
            write_latex(nodes, js_node_argument(nodes, at, which), latex[node->op].needed[which],
                        text);
        } else {
            js_text_add_bytes(text, next, 1);
        }
    }
    if (node->op == JS_OP_POW) {
        js_text_printf(text, "^{%d}", (int)node->value);
    }
    js_text_add(text, bracketed ? "\\right)" : "");
}

void js_policy_write_latex(const js_policy *policy, js_text *text) {
    js_text_add(text, "\\begin{align*}\n");
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        const js_rule *rule = &policy->rules[kind];
        js_text_printf(text, "\\mathrm{%s} &= ", titles[kind]);
        write_latex(rule->nodes, rule->length - 1, JS_BINDS_SUM, text);
        js_text_add(text, kind + 1 < JS_RULE_KIND_COUNT ? " \\\\\n" : "\n");
    }
    js_text_add(text, "\\end{align*}\n");
}

static void write_dot_node(const js_rule *rule, size_t at, js_text *text) {
    const js_node *node = &rule->nodes[at];
    const char *title = titles[rule->kind];
    size_t arity = js_functions[node->op].arity;
    bool is_test = js_is_zero_test(rule->nodes, at);
    js_text_printf(text, "    %s%zu [label=\"", title, at);
    if (arity > 0) {
        js_text_add(text, is_test ? js_zero_test.name : js_functions[node->op].name);
    }
    if (node->op == JS_OP_TERMINAL) {
        js_text_add(text, js_terminals[node->index].name);
    } else if (node->op == JS_OP_CONSTANT || node->op == JS_OP_POW) {
        js_text_add_number(text, node->value);
    }
    js_text_add(text, arity > 0 ? "\"];\n" : "\", shape=box];\n");
    for (size_t i = is_test; i < arity; i++) {
        js_text_printf(text, "    %s%zu -> %s%zu;\n", title, at, title,
                       js_node_argument(rule->nodes, at, i));
    }
    for (size_t i = arity; i-- > is_test;) {
        write_dot_node(rule, js_node_argument(rule->nodes, at, i), text);
    }
}

void js_policy_write_dot(const js_policy *policy, js_text *text) {
    js_text_add(text, "digraph policy {\n  ordering=out;\n  edge [arrowhead=none];\n");
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_text_printf(text, "  subgraph cluster_%s {\n    label=\"%s rule (%s)\";\n", titles[kind],
                       js_rule_kind_purpose(kind), titles[kind]);
        write_dot_node(&policy->rules[kind], policy->rules[kind].length - 1, text);
        js_text_add(text, "  }\n");
    }
    js_text_add(text, "}\n");
}

#include "rule/print.h"

#include "rule/terminal.h"

#include <math.h>

static void print_node(const js_node *nodes, size_t at, js_text *text);

/* Prints an argument, in parentheses unless it binds at least as tightly as `needed`. */
static void print_argument(const js_node *nodes, size_t at, size_t which, js_binding needed,
                           js_text *text) {
    size_t root = js_node_argument(nodes, at, which);
    js_binding binding = js_functions[nodes[root].op].binding;
    bool is_constant = nodes[root].op == JS_OP_CONSTANT;
    if (is_constant && signbit(nodes[root].value)) {
        binding = JS_BINDS_SIGN;
    }
    /* Without them, the negation of 2 would read back as the constant -2. */
    bool bracketed = binding < needed || (is_constant && nodes[at].op == JS_OP_NEG);
    js_text_add(text, bracketed ? "(" : "");
    print_node(nodes, root, text);
    js_text_add(text, bracketed ? ")" : "");
}

static void print_call(const js_node *nodes, size_t at, js_text *text) {
    const js_function *function = &js_functions[nodes[at].op];
    js_text_add(text, function->name);
    for (size_t i = 0; i < function->arity; i++) {
        js_text_add(text, i == 0 ? "(" : ", ");
        print_argument(nodes, at, i, JS_BINDS_SUM, text);
    }
    js_text_add(text, ")");
}

static void print_node(const js_node *nodes, size_t at, js_text *text) {
    const js_node *node = &nodes[at];
    const js_function *function = &js_functions[node->op];
    if (node->op == JS_OP_CONSTANT) {
        js_text_add_number(text, node->value);
    } else if (node->op == JS_OP_TERMINAL) {
        js_text_add(text, js_terminals[node->index].name);
    } else if (node->op == JS_OP_NEG) {
        js_text_add(text, "-");
        print_argument(nodes, at, 0, JS_BINDS_SIGN, text);
    } else if (node->op == JS_OP_POW) {
        print_argument(nodes, at, 0, JS_BINDS_ATOM, text);
        js_text_printf(text, "^%d", (int)node->value);
    } else if (function->binding == JS_BINDS_ATOM) {
        print_call(nodes, at, text);
    } else {
        /* a + (b + c) keeps its parentheses: in floating point it is not a + b + c. */
        print_argument(nodes, at, 0, function->binding, text);
        js_text_printf(text, " %s ", function->name);
        print_argument(nodes, at, 1, function->binding + 1, text);
    }
}

void js_rule_print(const js_rule *rule, js_text *text) {
    print_node(rule->nodes, rule->length - 1, text);
}

void js_terminals_print(js_terminal_set terminals, const char *separator, js_text *text) {
    const char *lead = "";
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(terminals, i)) {
            js_text_printf(text, "%s%s", lead, js_terminals[i].name);
            lead = separator;
        }
    }
}

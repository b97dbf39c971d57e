#include "rule/print.h"

#include "rule/terminal.h"

#include <math.h>

typedef struct {
    const js_node *nodes;
    bool names_zero_tests;
    js_text *text;
} printer;

static bool is_shown_as_test(const printer *p, size_t at) {
    return p->names_zero_tests && js_is_zero_test(p->nodes, at);
}

static void print_node(const printer *p, size_t at);

/* Prints an argument, in parentheses unless it binds at least as tightly as `needed`. */
static void print_argument(const printer *p, size_t at, size_t which, js_binding needed) {
    const js_node *nodes = p->nodes;
    js_text *text = p->text;
    size_t root = js_node_argument(nodes, at, which);
    js_binding binding =
        is_shown_as_test(p, root) ? JS_BINDS_ATOM : js_functions[nodes[root].op].binding;
    bool is_constant = nodes[root].op == JS_OP_CONSTANT;
    if (is_constant && signbit(nodes[root].value)) {
        binding = JS_BINDS_SIGN;
    }
    /* Without them, the negation of 2 would read back as the constant -2. */
    bool bracketed = binding < needed || (is_constant && nodes[at].op == JS_OP_NEG);
    js_text_add(text, bracketed ? "(" : "");
    print_node(p, root);
    js_text_add(text, bracketed ? ")" : "");
}

static void print_call(const printer *p, size_t at) {
    const js_node *nodes = p->nodes;
    js_text *text = p->text;
    const js_function *function = &js_functions[nodes[at].op];
    js_text_add(text, function->name);
    for (size_t i = 0; i < function->arity; i++) {
        js_text_add(text, i == 0 ? "(" : ", ");
        print_argument(p, at, i, JS_BINDS_SUM);
    }
    js_text_add(text, ")");
}

static void print_node(const printer *p, size_t at) {
    const js_node *nodes = p->nodes;
    js_text *text = p->text;
    const js_node *node = &nodes[at];
    const js_function *function = &js_functions[node->op];
    if (node->op == JS_OP_CONSTANT) {
        js_text_add_number(text, node->value);
    } else if (node->op == JS_OP_TERMINAL) {
        js_text_add(text, js_terminals[node->index].name);
    } else if (node->op == JS_OP_NEG) {
        js_text_add(text, "-");
        print_argument(p, at, 0, JS_BINDS_SIGN);
    } else if (node->op == JS_OP_POW) {
        print_argument(p, at, 0, JS_BINDS_ATOM);
        js_text_printf(text, "^%d", (int)node->value);
    } else if (is_shown_as_test(p, at)) {
        js_text_printf(text, "%s(", js_zero_test.name);
        print_node(p, at - 1);
        js_text_add(text, ")");
    } else if (function->binding == JS_BINDS_ATOM) {
        print_call(p, at);
    } else {
        /* a + (b + c) keeps its parentheses: in floating point it is not a + b + c. */
        print_argument(p, at, 0, function->binding);
        js_text_printf(text, " %s ", function->name);
        print_argument(p, at, 1, function->binding + 1);
    }
}

void js_rule_print(const js_rule *rule, js_text *text) {
    print_node(&(printer){rule->nodes, false, text}, rule->length - 1);
}

void js_rule_show(const js_rule *rule, js_text *text) {
    print_node(&(printer){rule->nodes, true, text}, rule->length - 1);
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

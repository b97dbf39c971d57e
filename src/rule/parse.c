#include "rule/parse.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "rule/input.h"
#include "rule/named.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *formula;
    const char *cursor;
    js_rule_kind kind;
    bool inputs_allowed;
    size_t nesting;
    js_node *nodes;
    size_t length;
    js_error *error;
} parser;

static bool is_continuation_byte(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* Reports, for example:
 *   column 4: unknown terminal 'PX'; did you mean 'PT'?
 *     2*(PX + W)
 *        ^
 * A long formula is cut down to the part around the fault. */
JS_PRINTF(3, 4) static void report_at(parser *p, const char *fault, const char *format, ...) {
    enum { CONTEXT = 48 };
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    const char *from = fault - p->formula > CONTEXT ? fault - CONTEXT : p->formula;
    const char *to = fault + strnlen(fault, CONTEXT);
    while (from < fault && is_continuation_byte(*from)) {
        from++;
    }
    while (to > fault && is_continuation_byte(*to)) {
        to--;
    }
    char excerpt[2 * CONTEXT + 1] = {0};
    for (const char *at = from; at < to; at++) {
        excerpt[at - from] = iscntrl((unsigned char)*at) ? (char)' ' : *at;
    }
    const char *lead = from > p->formula ? "..." : "";
    size_t indent = strlen(lead) + js_display_width(from, (size_t)(fault - from));
    js_error_set(p->error, JS_ERROR_INPUT, "column %zu: %s%s\n  %s%s%s\n  %*s^",
                 js_display_width(p->formula, (size_t)(fault - p->formula)) + 1, cause,
                 (unsigned char)*fault > 127 ? "; this character is not plain ASCII, so retype it"
                                             : "",
                 lead, excerpt, *to ? "..." : "", (int)indent, "");
}

#define FAIL_AT(...) (report_at(__VA_ARGS__), false)

static char peek(parser *p) {
    while (isspace((unsigned char)*p->cursor)) {
        p->cursor++;
    }
    return *p->cursor;
}

static bool accept(parser *p, char symbol) {
    bool found = peek(p) == symbol;
    p->cursor += found;
    return found;
}

static bool emit(parser *p, js_node node) {
    if (p->length == JS_MAX_NODES) {
        return FAIL_AT(p, p->cursor, "a formula may have %d nodes at most", JS_MAX_NODES);
    }
    p->length = js_nodes_append(p->nodes, p->length, node);
    return true;
}

static bool emit_function(parser *p, js_op op) {
    return emit(p, (js_node){.op = (uint16_t)op});
}

static bool is_name_character(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

static bool is_called_by_name(js_op op) {
    return js_functions[op].arity > 0 && js_functions[op].binding == JS_BINDS_ATOM;
}

/* After a complete operand, something other than `wanted` was found. */
static bool fail_after_operand(parser *p, const char *wanted) {
    char next = peek(p);
    if (is_name_character(next) || next == '(') {
        return FAIL_AT(p, p->cursor, "an operator is missing here; write a product as 2*PT");
    }
    return FAIL_AT(p, p->cursor, "expected %s", wanted);
}

static bool parse_sum(parser *p);

static bool parse_arguments(parser *p, const js_function *function, const char *name_start) {
    if (!accept(p, '(')) {
        return FAIL_AT(p, name_start, "%s is a function; write %s", function->name,
                       function->example);
    }
    size_t given = 0;
    do {
        if (!parse_sum(p)) {
            return false;
        }
        given++;
    } while (accept(p, ','));
    if (!accept(p, ')')) {
        return fail_after_operand(p, "',' or ')'");
    }
    if (given != function->arity) {
        return FAIL_AT(p, name_start, "%s has %zu argument%s here; write %s", function->name, given,
                       given == 1 ? "" : "s", function->example);
    }
    return true;
}

static bool fail_on_name(parser *p, const char *name, const char *start) {
    js_suggestion suggestion = {.typed = name};
    if (peek(p) == '(') {
        for (js_op op = 0; op < JS_OP_COUNT; op++) {
            if (is_called_by_name(op)) {
                js_suggestion_offer(&suggestion, js_functions[op].name);
            }
        }
        js_suggestion_offer(&suggestion, js_zero_test.name);
        return FAIL_AT(p, start, "unknown function '%s'%s", name,
                       js_suggestion_hint(&suggestion).text);
    }
    /* The nearest terminal would mislead here: PT is the opposite of SPT. */
    const js_named_rule *rule = js_named_rule_find(p->kind, name, p->error);
    if (rule) {
        return FAIL_AT(p, start, "'%s' is a named rule, not a terminal; its formula is %s", name,
                       rule->formula);
    }
    const js_terminal *of_other_kind = NULL;
    for (const js_terminal *known = js_terminals; known < js_terminals + JS_TERMINAL_COUNT;
         known++) {
        if (known->kind == p->kind) {
            js_suggestion_offer(&suggestion, known->name);
        } else if (strcasecmp(name, known->name) == 0) {
            of_other_kind = known;
        }
    }
    js_hint hint = js_suggestion_hint(&suggestion);
    if (of_other_kind) {
        return FAIL_AT(p, start, "'%s' is a terminal of %s rules, not of %s rules%s", name,
                       js_rule_kind_purpose(of_other_kind->kind), js_rule_kind_purpose(p->kind),
                       hint.text);
    }
    return FAIL_AT(p, start, "unknown terminal '%s'%s", name, hint.text);
}

/* Its formula can fail only on a limit, which is then reported at the name. */
static bool parse_synonym(parser *p, const js_synonym *synonym, const char *start) {
    parser inner = *p;
    inner.formula = inner.cursor = synonym->formula;
    inner.nesting = 0;
    bool ok = parse_sum(&inner);
    p->length = inner.length;
    return ok || FAIL_AT(p, start, "a formula may have %d nodes at most", JS_MAX_NODES);
}

static bool parse_name(parser *p) {
    const char *start = p->cursor;
    while (is_name_character(*p->cursor)) {
        p->cursor++;
    }
    char name[48] = {0};
    memcpy(name, start, js_min_size((size_t)(p->cursor - start), sizeof name - 1));

    for (js_op op = 0; op < JS_OP_COUNT; op++) {
        if (is_called_by_name(op) && strcasecmp(name, js_functions[op].name) == 0) {
            return parse_arguments(p, &js_functions[op], start) && emit_function(p, op);
        }
    }
    if (strcasecmp(name, js_zero_test.name) == 0) {
        return emit(p, (js_node){.op = JS_OP_CONSTANT}) &&
               parse_arguments(p, &js_zero_test, start) && emit_function(p, JS_OP_DIV);
    }
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (js_terminals[i].kind == p->kind && strcasecmp(name, js_terminals[i].name) == 0) {
            return emit(p, (js_node){.op = JS_OP_TERMINAL, .index = (uint16_t)i});
        }
    }
    for (size_t i = 0; p->inputs_allowed && i < JS_INPUT_COUNT; i++) {
        if (strcmp(name, js_inputs[i].name) == 0) {
            return emit(p, (js_node){.op = JS_OP_INPUT, .index = (uint16_t)i});
        }
    }
    const js_synonym *synonym = js_synonym_find(p->kind, name);
    return synonym ? parse_synonym(p, synonym, start) : fail_on_name(p, name, start);
}

static bool parse_atom(parser *p) {
    char first = peek(p);
    const char *start = p->cursor;
    if (accept(p, '(')) {
        if (!parse_sum(p)) {
            return false;
        }
        if (peek(p) == '\0') {
            return FAIL_AT(p, start, "this '(' is never closed");
        }
        return accept(p, ')') || fail_after_operand(p, "an operator or ')'");
    }
    double value = 0;
    p->cursor += js_number_scan(start, &value);
    if (p->cursor > start) {
        if (!isfinite(value)) {
            return FAIL_AT(p, start, "this number is too large");
        }
        return emit(p, (js_node){.op = JS_OP_CONSTANT, .value = value});
    }
    if (is_name_character(first)) {
        return parse_name(p);
    }
    return FAIL_AT(p, start, "expected a terminal, a number or '('%s",
                   first ? "" : ", but the formula ends");
}

static bool parse_power(parser *p) {
    if (!parse_atom(p)) {
        return false;
    }
    if (!accept(p, '^')) {
        return true;
    }
    bool bracketed = accept(p, '(');
    bool negative = accept(p, '-');
    peek(p);
    const char *start = p->cursor;
    double exponent = 0;
    p->cursor += js_number_scan(start, &exponent);
    if (p->cursor == start || exponent != floor(exponent) || exponent > (double)JS_MAX_EXPONENT ||
        (bracketed && !accept(p, ')'))) {
        return FAIL_AT(p, start, "an exponent is a whole number from -%d to %d", JS_MAX_EXPONENT,
                       JS_MAX_EXPONENT);
    }
    if (peek(p) == '^') {
        return FAIL_AT(p, p->cursor, "a power of a power needs parentheses: (a^2)^3");
    }
    return emit(p, (js_node){.op = JS_OP_POW, .value = negative ? 0 - exponent : exponent});
}

static bool parse_signed(parser *p);

static bool parse_negation(parser *p) {
    /* -2 is one constant, while -(2) and -2^2 are negations. */
    bool before_number = isdigit((unsigned char)peek(p)) || peek(p) == '.';
    if (!parse_signed(p)) {
        return false;
    }
    js_node *last = &p->nodes[p->length - 1];
    if (before_number && last->op == JS_OP_CONSTANT) {
        last->value = -last->value;
        return true;
    }
    return emit_function(p, JS_OP_NEG);
}

/* Every cycle of the grammar passes through here, so this is where nesting is counted. */
static bool parse_signed(parser *p) {
    if (p->nesting == JS_MAX_NESTING) {
        return FAIL_AT(p, p->cursor, "a formula may nest %d levels at most", JS_MAX_NESTING);
    }
    p->nesting++;
    bool ok = false;
    if (accept(p, '-')) {
        ok = parse_negation(p);
    } else {
        ok = accept(p, '+') ? parse_signed(p) : parse_power(p);
    }
    p->nesting--;
    return ok;
}

/* operand {(first | second) operand}, grouped from the left. */
static bool parse_chain(parser *p, bool (*parse_operand)(parser *), js_op first, js_op second) {
    bool ok = parse_operand(p);
    while (ok) {
        js_op op = peek(p) == js_functions[first].name[0] ? first : second;
        if (!accept(p, js_functions[op].name[0])) {
            break;
        }
        ok = parse_operand(p) && emit_function(p, op);
    }
    return ok;
}

static bool parse_product(parser *p) {
    return parse_chain(p, parse_signed, JS_OP_MUL, JS_OP_DIV);
}

static bool parse_sum(parser *p) {
    return parse_chain(p, parse_product, JS_OP_ADD, JS_OP_SUB);
}

static bool parse_to_end(parser *p) {
    if (!parse_sum(p)) {
        return false;
    }
    if (peek(p) == ')') {
        return FAIL_AT(p, p->cursor, "this ')' closes nothing");
    }
    return peek(p) == '\0' || fail_after_operand(p, "an operator or the end of the formula");
}

static bool parse_rule(js_rule *rule, parser p) {
    /* A character gives at most two nodes, which it does in a synonym. */
    p.nodes = js_array(2 * strnlen(p.formula, JS_MAX_NODES), sizeof *p.nodes);
    if (!p.nodes) {
        return js_out_of_memory(p.error);
    }
    p.cursor = p.formula;
    bool ok = parse_to_end(&p) && js_rule_create(rule, p.kind, p.nodes, p.length, p.error);
    free(p.nodes);
    return ok;
}

bool js_rule_parse(js_rule *rule, js_rule_kind kind, const char *formula, js_error *error) {
    return parse_rule(rule, (parser){.formula = formula, .kind = kind, .error = error});
}

bool js_definition_parse(js_rule *rule, const js_terminal *terminal, js_error *error) {
    return parse_rule(rule, (parser){.formula = terminal->definition,
                                     .kind = terminal->kind,
                                     .inputs_allowed = true,
                                     .error = error});
}

/* Rounding keeps order, so the same arithmetic on the bounds gives true bounds. */
#include "explain/term.h"

#include "base/memory.h"
#include "rule/terminal.h"

#include <math.h>
#include <string.h>

/* No sum of an instance's times comes near it. */
#define TERMINAL_LIMIT 1e40

enum { PROOF_DEPTH = 6 };

static void set_bounds(js_term *term, double least, double most, bool may_be_nan) {
    bool unknown = may_be_nan || isnan(least) || isnan(most);
    term->least = unknown ? -INFINITY : least;
    term->most = unknown ? INFINITY : most;
    term->may_be_nan = unknown;
}

bool js_term_is_finite(const js_term *term) {
    return isfinite(term->least) && isfinite(term->most);
}

static bool may_be_zero(const js_term *term) {
    return term->least <= 0 && term->most >= 0;
}

/* For a function that is monotonic in each argument, the extremes are at the corners. So is any
 * NaN, but for that of 0 * infinity. */
static void bound_by_corners(js_term *term, js_op op, const js_term *a, const js_term *b) {
    double least = INFINITY;
    double most = -INFINITY;
    bool may_be_nan = a->may_be_nan || b->may_be_nan;
    for (unsigned corner = 0; corner < 4; corner++) {
        double arguments[JS_MAX_ARITY] = {corner & 1 ? a->most : a->least,
                                          corner & 2 ? b->most : b->least};
        double value = js_apply(op, arguments);
        may_be_nan = may_be_nan || isnan(value);
        least = fmin(least, value);
        most = fmax(most, value);
    }
    bool zero_times_infinity = op == JS_OP_MUL && ((may_be_zero(a) && !js_term_is_finite(b)) ||
                                                   (may_be_zero(b) && !js_term_is_finite(a)));
    set_bounds(term, least, most, may_be_nan || zero_times_infinity);
}

static void bound_quotient(js_term *term, const js_term *a, const js_term *b) {
    if (!may_be_zero(b)) {
        bound_by_corners(term, JS_OP_DIV, a, b);
    } else if (b->least == b->most) {
        set_bounds(term, 1, 1, false);
    } else {
        bool same_sign = (a->least >= 0 && b->least >= 0) || (a->most <= 0 && b->most <= 0);
        set_bounds(term, same_sign ? 0 : -INFINITY, INFINITY,
                   a->may_be_nan || b->may_be_nan ||
                       (!js_term_is_finite(a) && !js_term_is_finite(b)));
    }
}

/* The bounds of its absolute value. */
static js_term magnitude_of(const js_term *a) {
    js_term size = {0};
    set_bounds(&size, fmax(0, fmax(a->least, -a->most)), fmax(a->most, -a->least), a->may_be_nan);
    return size;
}

static void bound_power(js_term *term, const js_term *a) {
    int exponent = (int)term->node.value;
    js_term base = exponent % 2 == 0 ? magnitude_of(a) : *a;
    js_term one = {.least = 1, .most = 1};
    js_term product = one;
    for (int i = 0; i < abs(exponent); i++) {
        set_bounds(&product, product.least * base.least, product.most * base.most, base.may_be_nan);
    }
    if (exponent < 0) {
        bound_quotient(term, &one, &product);
    } else {
        set_bounds(term, product.least, product.most, product.may_be_nan);
    }
}

static void bound_unary(js_term *term, const js_term *a) {
    js_term size = magnitude_of(a);
    switch (term->node.op) {
    case JS_OP_NEG:
        set_bounds(term, -a->most, -a->least, a->may_be_nan);
        break;
    case JS_OP_ABS:
        set_bounds(term, size.least, size.most, a->may_be_nan);
        break;
    case JS_OP_SQRT:
        set_bounds(term, sqrt(size.least), sqrt(size.most), a->may_be_nan);
        break;
    case JS_OP_EXP: /* loosely, since C does not promise that exp keeps order */
        set_bounds(term, 0, 2 * exp(a->most) + 1, a->may_be_nan);
        break;
    default:
        bound_power(term, a);
    }
}

void js_term_bound(js_term *term) {
    js_term *const *x = term->arguments;
    js_op op = term->node.op;
    if (op == JS_OP_CONSTANT) {
        set_bounds(term, term->node.value, term->node.value, false);
    } else if (op == JS_OP_TERMINAL) {
        set_bounds(term, fmax(js_terminals[term->node.index].least, -TERMINAL_LIMIT),
                   TERMINAL_LIMIT, false);
    } else if (op == JS_OP_IFPOS) {
        set_bounds(term, fmin(x[1]->least, x[2]->least), fmax(x[1]->most, x[2]->most),
                   x[1]->may_be_nan || x[2]->may_be_nan);
    } else if (op == JS_OP_DIV) {
        bound_quotient(term, x[0], x[1]);
    } else if (js_functions[op].arity == 2) {
        bound_by_corners(term, op, x[0], x[1]);
    } else {
        bound_unary(term, x[0]);
    }
}

bool js_terms_match(const js_term *a, const js_term *b) {
    js_op op = a->node.op;
    if (op != b->node.op || a->node.index != b->node.index || a->node.value != b->node.value) {
        return false;
    }
    bool match = true;
    for (size_t i = 0; match && i < js_functions[op].arity; i++) {
        match = js_terms_match(a->arguments[i], b->arguments[i]);
    }
    return match || ((op == JS_OP_ADD || op == JS_OP_MUL) &&
                     js_terms_match(a->arguments[0], b->arguments[1]) &&
                     js_terms_match(a->arguments[1], b->arguments[0]));
}

/* These follow from the terminals' definitions. */
static bool terminal_at_least(const js_node *a, const js_node *b) {
    static const char *const pairs[][2] = {
        {"RPT", "PT"}, {"RPT", "NPT"}, {"TDD", "SLACK"}, {"TIS", "TIQ"}};
    for (size_t i = 0; i < JS_COUNT(pairs); i++) {
        if (strcmp(js_terminals[a->index].name, pairs[i][0]) == 0 &&
            strcmp(js_terminals[b->index].name, pairs[i][1]) == 0) {
            return true;
        }
    }
    return false;
}

static bool at_least(const js_term *a, const js_term *b, size_t depth);

/* Whether `whole` >= `other` if `upwards`, else <=, going by the parts of `whole`. */
static bool by_parts(const js_term *whole, const js_term *other, bool upwards, size_t depth) {
    js_op op = whole->node.op;
    if (op != JS_OP_MAX && op != JS_OP_MIN && op != JS_OP_ADD && op != JS_OP_SUB) {
        return false;
    }
    bool holds[2];
    bool helps[2]; /* as a summand, it moves the sum the right way */
    for (size_t i = 0; i < 2; i++) {
        const js_term *part = whole->arguments[i];
        holds[i] = upwards ? at_least(part, other, depth) : at_least(other, part, depth);
        helps[i] = upwards == (op != JS_OP_SUB) ? part->least >= 0 : part->most <= 0;
    }
    if (op == JS_OP_MAX || op == JS_OP_MIN) {
        return upwards == (op == JS_OP_MAX) ? holds[0] || holds[1] : holds[0] && holds[1];
    }
    return (holds[0] && helps[1]) || (op == JS_OP_ADD && holds[1] && helps[0]);
}

static bool at_least(const js_term *a, const js_term *b, size_t depth) {
    if (a->may_be_nan || b->may_be_nan) {
        return false;
    }
    if (a->least >= b->most || js_terms_match(a, b)) {
        return true;
    }
    if (a->node.op == JS_OP_TERMINAL && b->node.op == JS_OP_TERMINAL) {
        return terminal_at_least(&a->node, &b->node);
    }
    return depth > 0 && (by_parts(a, b, true, depth - 1) || by_parts(b, a, false, depth - 1));
}

bool js_term_at_least(const js_term *a, const js_term *b) {
    return at_least(a, b, PROOF_DEPTH);
}

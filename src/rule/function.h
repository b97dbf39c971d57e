/* The kinds of node in a formula, and the arithmetic of each. */
#ifndef JS_RULE_FUNCTION_H
#define JS_RULE_FUNCTION_H

#include <math.h>
#include <stddef.h>

/* Checkpoints hold these numbers, so a new one goes last. */
typedef enum {
    JS_OP_CONSTANT,
    JS_OP_TERMINAL,
    JS_OP_INPUT,
    JS_OP_ADD,
    JS_OP_SUB,
    JS_OP_MUL,
    JS_OP_DIV,
    JS_OP_MAX,
    JS_OP_MIN,
    JS_OP_NEG,
    JS_OP_ABS,
    JS_OP_SQRT,
    JS_OP_EXP,
    JS_OP_POW, /* the exponent is part of the node */
    JS_OP_IFPOS,
    JS_OP_COUNT
} js_op;

typedef enum {
    JS_BINDS_SUM,
    JS_BINDS_PRODUCT,
    JS_BINDS_SIGN,
    JS_BINDS_POWER,
    JS_BINDS_ATOM, /* leaves and calls */
} js_binding;

typedef struct {
    const char *name;
    size_t arity;
    js_binding binding;
    const char *example; /* NULL for leaves */
    const char *meaning;
} js_function;

enum { JS_MAX_ARITY = 3, JS_MAX_EXPONENT = 8 };

extern const js_function js_functions[JS_OP_COUNT];

/* Division by zero gives 1, so 0 / a tests whether a is zero. It may be written, and is shown, as a
 * function. */
extern const js_function js_zero_test;

/* The value of any function but JS_OP_POW, which programs spell out as products. */
static inline double js_apply(js_op op, const double arguments[JS_MAX_ARITY]) {
    double a = arguments[0];
    double b = arguments[1];
    switch (op) {
    case JS_OP_ADD:
        return a + b;
    case JS_OP_SUB:
        return a - b;
    case JS_OP_MUL:
        return a * b;
    case JS_OP_DIV:
        return b == 0 ? 1 : a / b;
    case JS_OP_MAX:
        return a > b ? a : b;
    case JS_OP_MIN:
        return a < b ? a : b;
    case JS_OP_NEG:
        return -a;
    case JS_OP_ABS:
        return fabs(a);
    case JS_OP_SQRT:
        return sqrt(fabs(a));
    case JS_OP_EXP:
        return exp(a);
    case JS_OP_IFPOS:
        return a > 0 ? b : arguments[2];
    default:
        return NAN;
    }
}

#endif

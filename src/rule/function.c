#include "rule/function.h"

const js_function js_functions[JS_OP_COUNT] = {
    [JS_OP_CONSTANT] = {"constant", 0, JS_BINDS_ATOM, NULL, NULL},
    [JS_OP_TERMINAL] = {"terminal", 0, JS_BINDS_ATOM, NULL, NULL},
    [JS_OP_INPUT] = {"input", 0, JS_BINDS_ATOM, NULL, NULL},
    [JS_OP_ADD] = {"+", 2, JS_BINDS_SUM, "a + b", "sum"},
    [JS_OP_SUB] = {"-", 2, JS_BINDS_SUM, "a - b", "difference"},
    [JS_OP_MUL] = {"*", 2, JS_BINDS_PRODUCT, "a * b", "product"},
    [JS_OP_DIV] = {"/", 2, JS_BINDS_PRODUCT, "a / b", "quotient; 1 when b is 0"},
    [JS_OP_MAX] = {"max", 2, JS_BINDS_ATOM, "max(a, b)", "a when a > b, otherwise b"},
    [JS_OP_MIN] = {"min", 2, JS_BINDS_ATOM, "min(a, b)", "a when a < b, otherwise b"},
    [JS_OP_NEG] = {"-", 1, JS_BINDS_SIGN, "-a", "a with the other sign"},
    [JS_OP_ABS] = {"abs", 1, JS_BINDS_ATOM, "abs(a)", "absolute value"},
    [JS_OP_SQRT] = {"sqrt", 1, JS_BINDS_ATOM, "sqrt(a)", "square root of the absolute value"},
    [JS_OP_EXP] = {"exp", 1, JS_BINDS_ATOM, "exp(a)", "e to the power a"},
    [JS_OP_POW] = {"^", 1, JS_BINDS_POWER, "a^n", "repeated product, for a whole n from -8 to 8"},
    [JS_OP_IFPOS] = {"ifpos", 3, JS_BINDS_ATOM, "ifpos(c, a, b)", "a when c > 0, otherwise b"},
};

const js_function js_zero_test = {"iszero", 1, JS_BINDS_ATOM, "iszero(a)",
                                  "1 when a is 0, otherwise 0; the same as 0 / a"};

/* Choices between doubles that compile to no branch, for conditions that are as good as random.
 * Compilers make a branch of `a < b ? yes : no` whenever they think it cheaper. */
#ifndef JS_BASE_SELECT_H
#define JS_BASE_SELECT_H

#include "base/hot.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

JS_HOT double js_select(bool condition, double yes, double no) {
    uint64_t yes_bits = 0;
    uint64_t bits = 0;
    memcpy(&yes_bits, &yes, sizeof yes);
    memcpy(&bits, &no, sizeof no);
    bits ^= (bits ^ yes_bits) & -(uint64_t)condition;
    memcpy(&no, &bits, sizeof no);
    return no;
}

#ifdef __AVX__
#define JS_BLEND(comparison, a, b, yes, no)                                                        \
    double result;                                                                                 \
    __asm__(comparison " %2, %1, %0\n\tvblendvpd %0, %3, %4, %0"                                   \
            : "=&x"(result)                                                                        \
            : "x"(a), "xm"(b), "x"(yes), "x"(no));                                                 \
    return result

JS_HOT double js_if_less(double a, double b, double yes, double no) {
    JS_BLEND("vcmpltsd", a, b, yes, no);
}

JS_HOT double js_if_unequal(double a, double b, double yes, double no) {
    JS_BLEND("vcmpneqsd", a, b, yes, no);
}
#else
JS_HOT double js_if_less(double a, double b, double yes, double no) {
    return js_select(a < b, yes, no);
}

JS_HOT double js_if_unequal(double a, double b, double yes, double no) {
    return js_select(a != b, yes, no);
}
#endif

/* Unlike fmin and fmax, these take no call. */
JS_HOT double js_earlier(double a, double b) {
#ifdef __AVX__
    __asm__("vminsd %2, %1, %0" : "=x"(a) : "x"(a), "xm"(b));
    return a;
#else
    return a < b ? a : b;
#endif
}

JS_HOT double js_later(double a, double b) {
#ifdef __AVX__
    __asm__("vmaxsd %2, %1, %0" : "=x"(a) : "x"(a), "xm"(b));
    return a;
#else
    return a > b ? a : b;
#endif
}

/* The value, or else 0. It must be finite. */
JS_HOT double js_keep_if(bool condition, double value) {
    static const double factors[] = {0, 1};
    return value * factors[condition];
}

#endif

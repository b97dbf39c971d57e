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
#define JS_BLEND(instruction, a, comparison, b, yes, no)                                           \
    double result;                                                                                 \
    __asm__("v" instruction " %2, %1, %0\n\tvblendvpd %0, %3, %4, %0"                              \
            : "=&x"(result)                                                                        \
            : "x"(a), "xm"(b), "x"(yes), "x"(no));                                                 \
    return result
#elif defined(__SSE2__)
#define JS_BLEND(instruction, a, comparison, b, yes, no)                                           \
    __asm__(instruction " %2, %0\n\tandpd %0, %1\n\tandnpd %3, %0\n\torpd %1, %0"                  \
            : "+&x"(a), "+&x"(yes)                                                                 \
            : "xm"(b), "x"(no));                                                                   \
    return a
#else
#define JS_BLEND(instruction, a, comparison, b, yes, no) return js_select((a)comparison(b), yes, no)
#endif

JS_HOT double js_if_less(double a, double b, double yes, double no) {
    JS_BLEND("cmpltsd", a, <, b, yes, no);
}

JS_HOT double js_if_unequal(double a, double b, double yes, double no) {
    JS_BLEND("cmpneqsd", a, !=, b, yes, no);
}

#ifdef __AVX__
#define JS_CHOOSE(instruction, a, comparison, b)                                                   \
    __asm__("v" instruction " %2, %1, %0" : "=x"(a) : "x"(a), "xm"(b))
#elif defined(__SSE2__)
#define JS_CHOOSE(instruction, a, comparison, b) __asm__(instruction " %1, %0" : "+x"(a) : "xm"(b))
#else
#define JS_CHOOSE(instruction, a, comparison, b) ((a) = (a)comparison(b) ? (a) : (b))
#endif

/* Unlike fmin and fmax, these take no call. */
JS_HOT double js_earlier(double a, double b) {
    JS_CHOOSE("minsd", a, <, b);
    return a;
}

JS_HOT double js_later(double a, double b) {
    JS_CHOOSE("maxsd", a, >, b);
    return a;
}

/* The value, or else 0. It must be finite. */
JS_HOT double js_keep_if(bool condition, double value) {
    static const double factors[] = {0, 1};
    return value * factors[condition];
}

#endif

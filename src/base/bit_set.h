/* Sets of the numbers below a bound that is known when compiling. They are copied as values, and
 * {0} is empty. */
#ifndef JS_BASE_BIT_SET_H
#define JS_BASE_BIT_SET_H

#include "base/hot.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define JS_WORDS_FOR(bound) (((bound) + 63) / 64)

/* For a typedef. */
#define JS_BIT_SET(bound)                                                                          \
    struct {                                                                                       \
        uint64_t words[JS_WORDS_FOR(bound)];                                                       \
    }

#define JS_SET_WORDS(set) (sizeof(set).words / sizeof(uint64_t))

#define JS_SET_HAS(set, member) js_bits_have((set).words, member)
#define JS_SET_ADD(set, member) js_bits_add((set).words, member)
#define JS_SET_REMOVE(set, member) js_bits_remove((set).words, member)
#define JS_SET_ADD_ALL(set, other) js_bits_add_all((set).words, (other).words, JS_SET_WORDS(set))
#define JS_SET_COUNT(set) js_bits_count((set).words, JS_SET_WORDS(set))

/* Takes constants, and compiles to one test for each word that they fall in. A list on the stack
 * would keep its function from being inlined. */
#define JS_SET_HAS_ANY(set, ...)                                                                   \
    __extension__({                                                                                \
        static const size_t js_listed[] = {__VA_ARGS__};                                           \
        js_bits_have_any((set).words, JS_SET_WORDS(set), js_listed,                                \
                         sizeof js_listed / sizeof *js_listed);                                    \
    })

JS_HOT bool js_bits_have(const uint64_t *words, size_t member) {
    return words[member / 64] & (uint64_t)1 << member % 64;
}

JS_HOT void js_bits_add(uint64_t *words, size_t member) {
    words[member / 64] |= (uint64_t)1 << member % 64;
}

JS_HOT void js_bits_remove(uint64_t *words, size_t member) {
    words[member / 64] &= ~((uint64_t)1 << member % 64);
}

JS_HOT void js_bits_add_all(uint64_t *words, const uint64_t *others, size_t word_count) {
    for (size_t w = 0; w < word_count; w++) {
        words[w] |= others[w];
    }
}

static inline size_t js_bits_count(const uint64_t *words, size_t word_count) {
    size_t count = 0;
    for (size_t w = 0; w < word_count; w++) {
        count += (size_t)__builtin_popcountll(words[w]);
    }
    return count;
}

JS_HOT bool js_bits_have_any(const uint64_t *words, size_t word_count, const size_t *members,
                             size_t count) {
    uint64_t found = 0;
#pragma GCC unroll 64
    for (size_t w = 0; w < word_count; w++) {
        uint64_t mask = 0;
#pragma GCC unroll 64
        for (size_t i = 0; i < count; i++) {
            mask |= (uint64_t)(members[i] / 64 == w) << members[i] % 64;
        }
        found |= words[w] & mask;
    }
    return found != 0;
}

#endif

/* The times are compared by their bits, as whole numbers. That keeps their order, and puts the
 * negated ones last. */
#include "sim/state/least_free_at.h"

#include "base/hot.h"
#include "base/memory.h"
#include "base/random.h"
#include "rule/split.h"

#include <string.h>

JS_HOT void find_one_by_one(double *least, size_t rows, js_next_machines machines,
                            const double *free_at) {
    for (size_t row = 0; row < rows; row++) {
        uint64_t bits = UINT64_MAX;
        for (size_t k = 0; k < machines.count; k++) {
            uint16_t number = 0;
            const double *word = machines.first + k / JS_LOOKAHEAD * machines.stride + row;
            memcpy(&number, (const char *)word + k % JS_LOOKAHEAD * sizeof number, sizeof number);
            uint64_t own = js_double_bits(free_at[number]);
            bits = own < bits ? own : bits;
        }
        bits &= INT64_MAX;
        memcpy(&least[row], &bits, sizeof bits);
    }
}

#ifdef __x86_64__
#include <immintrin.h>

#define WIDE __attribute__((target("avx512f")))

enum { LANES = 8, TIMES_IN_A_PAIR = 2 * LANES, MOST_PAIRS = 4 };

/* A pair of registers holds 16 times, and one instruction looks eight up in it. */
WIDE JS_HOT __m512i look_up(const __m512i *table, size_t pairs, __m512i numbers) {
    __m512i found[MOST_PAIRS];
    for (size_t i = 0; i < pairs; i++) {
        found[i] = _mm512_permutex2var_epi64(table[2 * i], numbers, table[2 * i + 1]);
    }
    for (size_t bit = TIMES_IN_A_PAIR; pairs > 1; pairs /= 2, bit *= 2) {
        __mmask8 is_set = _mm512_test_epi64_mask(numbers, _mm512_set1_epi64((long long)bit));
        for (size_t i = 0; i < pairs / 2; i++) {
            found[i] = _mm512_mask_blend_epi64(is_set, found[2 * i], found[2 * i + 1]);
        }
    }
    return found[0];
}

WIDE JS_HOT void find_in_registers(double *least, size_t rows, js_next_machines machines,
                                   const double *free_at, size_t size, size_t pairs) {
    __m512i table[2 * MOST_PAIRS];
    for (size_t i = 0; i < 2 * pairs; i++) {
        size_t first = js_min_size(i * LANES, size);
        __mmask8 exist = (__mmask8)((1U << js_min_size(size - first, LANES)) - 1);
        table[i] = _mm512_maskz_loadu_epi64(exist, free_at + first);
    }
    for (size_t row = 0; row < rows; row += LANES) {
        __m512i numbers = _mm512_load_si512(machines.first + row);
        __m512i bits = look_up(table, pairs, numbers);
        for (size_t k = 1; k < machines.count; k++) {
            numbers = k == JS_LOOKAHEAD ? _mm512_load_si512(machines.first + machines.stride + row)
                                        : _mm512_srli_epi64(numbers, 16);
            bits = _mm512_min_epu64(bits, look_up(table, pairs, numbers));
        }
        _mm512_store_si512(least + row, _mm512_and_si512(bits, _mm512_set1_epi64(INT64_MAX)));
    }
}

WIDE JS_HOT void find_by_size(double *least, size_t rows, js_next_machines machines,
                              const double *free_at, size_t size) {
    if (size <= TIMES_IN_A_PAIR) {
        find_in_registers(least, rows, machines, free_at, size, 1);
    } else if (size <= (size_t)2 * TIMES_IN_A_PAIR) {
        find_in_registers(least, rows, machines, free_at, size, 2);
    } else {
        find_in_registers(least, rows, machines, free_at, size, MOST_PAIRS);
    }
}
#endif

/* With the usual counts as constants, the compiler unrolls the loop over a row's machines. */
#define BY_COUNT(function, least, rows, m, ...)                                                    \
    switch ((m)->count) {                                                                          \
    case 1:                                                                                        \
        function(least, rows, (js_next_machines){(m)->first, 0, 1}, __VA_ARGS__);                  \
        break;                                                                                     \
    case 2:                                                                                        \
    case 3:                                                                                        \
        function(least, rows, (js_next_machines){(m)->first, 0, 3}, __VA_ARGS__);                  \
        break;                                                                                     \
    default:                                                                                       \
        function(least, rows, *(m), __VA_ARGS__);                                                  \
    }

#ifdef __x86_64__
WIDE static void find_wide(double *least, size_t rows, const js_next_machines *machines,
                           const double *free_at, size_t size) {
    BY_COUNT(find_by_size, least, rows, machines, free_at, size)
}
#endif

void js_find_least_free_at(double *least, size_t rows, const js_next_machines *machines,
                           const double *free_at, size_t size, js_vectors vectors) {
    size_t padded = (rows + JS_COLUMN_GROUP - 1) / JS_COLUMN_GROUP * JS_COLUMN_GROUP;
#ifdef __x86_64__
    if (vectors == JS_AVX512 && size <= (size_t)MOST_PAIRS * TIMES_IN_A_PAIR) {
        find_wide(least, padded, machines, free_at, size);
        return;
    }
#endif
    (void)size;
    (void)vectors;
    BY_COUNT(find_one_by_one, least, rows, machines, free_at)
    memset(least + rows, 0, (padded - rows) * sizeof *least);
}

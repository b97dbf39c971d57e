/* Random streams. A stream is a value, so its owner decides the order of draws. */
#ifndef JS_BASE_RANDOM_H
#define JS_BASE_RANDOM_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* SplitMix64 (Steele, Lea and Flood): a counter seen through a mixing function. */
typedef struct {
    uint64_t counter;
} js_random;

#define JS_GOLDEN_GAMMA 0x9e3779b97f4a7c15U

static inline uint64_t js_mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* Folds a value into a hash. Seeds for separate purposes are derived this way too. */
static inline uint64_t js_hash(uint64_t hash, uint64_t value) {
    return js_mix(js_mix(hash + JS_GOLDEN_GAMMA) ^ value);
}

static inline uint64_t js_double_bits(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* What a stream is for. One seed gives unrelated streams for different purposes. */
typedef enum {
    JS_STREAM_JOBS = 1,
    JS_STREAM_RND,
    JS_STREAM_EVOLUTION,
    JS_STREAM_JOB_DETAILS,
    JS_STREAM_BREAKDOWNS,
    JS_STREAM_ACTUAL_TIMES,
    JS_STREAM_CASES,
    JS_STREAM_PLANNING,
    JS_STREAM_REPLAYS,
    JS_STREAM_FUTURES,
    JS_STREAM_WORK_IN_PROCESS,
    JS_STREAM_FORECASTS
} js_stream;

static inline js_random js_random_stream(uint64_t seed, js_stream purpose) {
    return (js_random){js_hash(seed, purpose)};
}

static inline uint64_t js_random_bits(js_random *random) {
    random->counter += JS_GOLDEN_GAMMA;
    return js_mix(random->counter);
}

/* Uniform on [0, 1). */
static inline double js_random_unit(js_random *random) {
    return (double)(int64_t)(js_random_bits(random) >> 11) * 0x1p-53;
}

/* Uniform on {0 .. bound - 1}, to within bound / 2^64. */
static inline size_t js_random_below(js_random *random, size_t bound) {
    __extension__ typedef unsigned __int128 wide;
    return (size_t)(((wide)js_random_bits(random) * bound) >> 64);
}

double js_random_exponential(js_random *random, double mean);
double js_random_normal(js_random *random, double mean, double deviation);

/* Fills `order` with a random permutation of 0 .. count - 1. */
void js_random_permutation(js_random *random, size_t *order, size_t count);

/* One step of a Fisher-Yates shuffle: an item not among the first `taken`. The permutation need
 * not be reset between samples, so a draw costs the same for any number of items. */
static inline uint32_t js_random_unused(js_random *random, uint32_t *permutation, size_t count,
                                        size_t taken) {
    size_t place = taken + js_random_below(random, count - taken);
    uint32_t item = permutation[place];
    permutation[place] = permutation[taken];
    permutation[taken] = item;
    return item;
}

#endif

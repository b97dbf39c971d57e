/* Arrays on the heap. */
#ifndef JS_BASE_MEMORY_H
#define JS_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define JS_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A member of a set of up to 64. */
#define JS_BIT(member) ((uint64_t)1 << (member))

/* For qsort: the lesser of two keys goes first, and between equal ones `tie` decides. */
#define JS_ORDER(a, b, tie) ((a) != (b) ? 1 - 2 * ((a) < (b)) : (tie))

enum { JS_CACHE_LINE = 64 };

/* A zeroed array. Unlike calloc, NULL always means failure, also for a count of 0. */
static inline void *js_array(size_t count, size_t item_size) {
    return calloc(count > 0 ? count : 1, item_size);
}

/* The same, and on failure it sets the error. */
static inline void *js_allocate(size_t count, size_t item_size, js_error *error) {
    void *array = js_array(count, item_size);
    if (!array) {
        js_out_of_memory(error);
    }
    return array;
}

/* An array that starts on a cache line and shares none; not zeroed. Release it with free. */
void *js_aligned_array(size_t count, size_t item_size);

/* The same for an array that is filled from its start. A large one gets huge pages if the system
 * has them, which saves page faults and address translation. */
void *js_bulk_array(size_t count, size_t item_size);

/* Makes `array` hold at least `needed` items, keeping its content. On failure it is unchanged. */
#define JS_RESERVE(array, capacity, needed)                                                        \
    js_reserve((void *)&(array), &(capacity), needed, sizeof *(array))
bool js_reserve(void *array_address, size_t *capacity, size_t needed, size_t item_size);

static inline size_t js_in_whole_lines(size_t bytes) {
    return (bytes + JS_CACHE_LINE - 1) / JS_CACHE_LINE * JS_CACHE_LINE;
}

static inline size_t js_min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t js_max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

#endif

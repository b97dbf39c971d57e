#include "base/memory.h"

#include <stdint.h>
#include <string.h>

void *js_aligned_array(size_t count, size_t item_size) {
    if (count > (SIZE_MAX - JS_CACHE_LINE) / item_size) {
        return NULL;
    }
    size_t lines = count * item_size / JS_CACHE_LINE + 1;
    return aligned_alloc(JS_CACHE_LINE, lines * JS_CACHE_LINE);
}

bool js_reserve(void *array_address, size_t *capacity, size_t needed, size_t item_size) {
    if (needed <= *capacity) {
        return true;
    }
    size_t grown = js_max_size(js_max_size(needed, 16), *capacity * 2);
    void *array = NULL;
    memcpy((void *)&array, array_address, sizeof array);
    array = reallocarray(array, grown, item_size);
    if (!array) {
        return false;
    }
    memcpy(array_address, (const void *)&array, sizeof array);
    *capacity = grown;
    return true;
}

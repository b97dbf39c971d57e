#include "base/memory.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 1 << 21 };

static void *allocate_aligned(size_t count, size_t item_size, size_t alignment) {
    if (count > (SIZE_MAX - alignment) / item_size) {
        return NULL;
    }
    return aligned_alloc(alignment, (count * item_size / alignment + 1) * alignment);
}

void *js_aligned_array(size_t count, size_t item_size) {
    return allocate_aligned(count, item_size, JS_CACHE_LINE);
}

void *js_bulk_array(size_t count, size_t item_size) {
    if (count < 4 * (size_t)HUGE_PAGE / item_size) {
        return js_aligned_array(count, item_size);
    }
    void *array = allocate_aligned(count, item_size, HUGE_PAGE);
    if (array) {
        (void)madvise(array, count * item_size, MADV_HUGEPAGE); /* only a wish */
    }
    return array;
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

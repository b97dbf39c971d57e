#include "base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct js_pool_block {
    struct js_pool_block *previous;
    max_align_t content[];
};

void *js_pool_array(js_pool *pool, size_t count, size_t item_size, js_error *error) {
    struct js_pool_block *block = count <= (SIZE_MAX - sizeof *block) / item_size
                                      ? calloc(1, sizeof *block + count * item_size)
                                      : NULL;
    if (!block) {
        js_out_of_memory(error);
        return NULL;
    }
    block->previous = pool->last;
    pool->last = block;
    return block->content;
}

char *js_pool_string(js_pool *pool, const char *string, js_error *error) {
    size_t size = strlen(string) + 1;
    char *copy = js_pool_array(pool, size, 1, error);
    return copy ? memcpy(copy, string, size) : NULL;
}

void js_pool_destroy(js_pool *pool) {
    while (pool->last) {
        struct js_pool_block *block = pool->last;
        pool->last = block->previous;
        free(block);
    }
}

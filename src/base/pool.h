/* Many allocations that end together. */
#ifndef JS_BASE_POOL_H
#define JS_BASE_POOL_H

#include "base/error.h"

#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    struct js_pool_block *last;
} js_pool;

/* A zeroed array that the pool owns. */
void *js_pool_array(js_pool *pool, size_t count, size_t item_size, js_error *error);

char *js_pool_string(js_pool *pool, const char *string, js_error *error);

void js_pool_destroy(js_pool *pool);

#endif

/* A loop on several threads. */
#ifndef JS_BASE_PARALLEL_H
#define JS_BASE_PARALLEL_H

#include "base/error.h"

#include <stdatomic.h>
#include <stddef.h>

enum { JS_MAX_THREADS = 1024 };

/* No two calls that overlap in time have the same `worker`, which is below the thread count. */
typedef bool (*js_parallel_body)(void *context, size_t item, size_t worker, js_error *error);

/* Calls `body` for each item below `count`. Items start in order, each on the first thread that
 * is free. After a failure no further item starts. An account (account.h) may get fewer threads. */
bool js_parallel_for(size_t threads, size_t count, js_parallel_body body, void *context,
                     js_error *error);

#endif

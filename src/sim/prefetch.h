/* Fetches the jobs that are about to be released into the processor's caches. For use inside sim
 * only. */
#ifndef JS_SIM_PREFETCH_H
#define JS_SIM_PREFETCH_H

#include "base/hot.h"
#include "base/memory.h"
#include "sim/draws.h"

/* A larger instance is read from main memory, which takes longer than one event's notice. */
enum { JS_CACHED_OPERATIONS = 60000 };

/* A stretch of memory that lies a few jobs ahead. */
JS_HOT void js_fetch_ahead(const void *from, size_t lines) {
    for (size_t line = 2 * lines; line < 3 * lines; line++) {
        __builtin_prefetch((const char *)from + line * JS_CACHE_LINE);
    }
}

JS_HOT void js_fetch_jobs_after(const js_job *job, const js_instance *instance,
                                const js_draws *draws) {
    const js_operation *operation = instance->operations + job[1].first_operation;
    const js_candidate *candidate = instance->candidates + job[1].first_candidate;
    __builtin_prefetch(operation);
    __builtin_prefetch(candidate);
    if (instance->operation_count > JS_CACHED_OPERATIONS) {
        js_fetch_ahead(operation, 10);
        js_fetch_ahead(candidate, 4);
        if (job[1].first_operation < draws->factor_count) {
            js_fetch_ahead(draws->factors + job[1].first_operation, 2);
        }
    }
}

#endif

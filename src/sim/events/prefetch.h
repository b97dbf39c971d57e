/* An instance outgrows the nearest caches, and the processor cannot foresee how its arrays are
 * read. So each release fetches a stretch of the jobs that are soon to come. For use inside sim
 * only. */
#ifndef JS_SIM_EVENTS_PREFETCH_H
#define JS_SIM_EVENTS_PREFETCH_H

#include "base/hot.h"
#include "base/memory.h"
#include "problem/instance/instance.h"

enum { JS_MOST_PREFETCHED_ARRAYS = 10, JS_LINES_AT_ONCE = 4 };

typedef enum { JS_BY_OPERATION, JS_BY_CANDIDATE } js_array_index;

typedef struct {
    const char *items;
    uint32_t item_size;
    uint32_t stretch; /* in bytes; the same for each job, so that the loop's end is foreseen */
    js_array_index index;
} js_prefetched_array;

/* Starts as {0}. */
typedef struct {
    js_prefetched_array arrays[JS_MOST_PREFETCHED_ARRAYS];
    size_t count;
} js_prefetcher;

/* It passes over an array that is NULL. */
void js_prefetcher_add(js_prefetcher *p, const js_instance *instance, const void *items,
                       size_t item_size, js_array_index index);

/* With the operations and the candidates. */
js_prefetcher js_prefetcher_for(const js_instance *instance);

/* Addresses past an array's end do no harm, since nothing is read. */
JS_HOT void js_fetch_jobs_after(const js_prefetcher *p, const js_job *job) {
    for (const js_prefetched_array *a = p->arrays; a < p->arrays + p->count; a++) {
        size_t next = a->index == JS_BY_CANDIDATE ? job[1].first_candidate : job[1].first_operation;
        const char *from = a->items + next * a->item_size + a->stretch;
        for (size_t at = 0; at < a->stretch; at += (size_t)JS_LINES_AT_ONCE * JS_CACHE_LINE) {
            for (size_t line = 0; line < JS_LINES_AT_ONCE; line++) {
                __builtin_prefetch(from + at + line * JS_CACHE_LINE);
            }
        }
    }
}

#endif

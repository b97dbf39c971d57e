#include "sim/events/prefetch.h"

enum {
    PIECE = JS_LINES_AT_ONCE * JS_CACHE_LINE,
    LONGEST_STRETCH = 32 * PIECE,
    MANY_CANDIDATES = 8
};

/* Half as much again as the mean job has, which leaves few gaps after long ones. */
void js_prefetcher_add(js_prefetcher *p, const js_instance *instance, const void *items,
                       size_t item_size, js_array_index index) {
    size_t count = index == JS_BY_CANDIDATE ? instance->candidate_count : instance->operation_count;
    size_t bytes = 3 * count * item_size / js_max_size(2 * instance->job_count, 1);
    size_t stretch = js_min_size((bytes / PIECE + 1) * PIECE, LONGEST_STRETCH);
    /* The processor fetches long rows of candidates by itself, and pulling reads few of them. */
    bool is_sparse =
        index == JS_BY_CANDIDATE && count > MANY_CANDIDATES * instance->operation_count;
    if (items && !is_sparse && p->count < JS_MOST_PREFETCHED_ARRAYS) {
        p->arrays[p->count++] =
            (js_prefetched_array){items, (uint32_t)item_size, (uint32_t)stretch, index};
    }
}

js_prefetcher js_prefetcher_for(const js_instance *instance) {
    js_prefetcher p = {0};
    js_prefetcher_add(&p, instance, instance->operations, sizeof(js_operation), JS_BY_OPERATION);
    js_prefetcher_add(&p, instance, instance->candidates, sizeof(js_candidate), JS_BY_CANDIDATE);
    return p;
}

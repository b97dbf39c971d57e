#include "moea/rank_and_crowding.h"

#include "base/memory.h"

static int compare_rank_and_crowding(const void *first, const void *second) {
    const js_rank_and_crowding *a = first;
    const js_rank_and_crowding *b = second;
    return JS_ORDER(a->rank, b->rank,
                    JS_ORDER(b->crowding, a->crowding, JS_ORDER(a->index, b->index, 0)));
}

void js_sort_by_rank_and_crowding(js_rank_and_crowding *ranking, size_t count) {
    qsort(ranking, count, sizeof *ranking, compare_rank_and_crowding);
}

#include "moea/rank_and_crowding.h"

#include <stdlib.h>

static int compare_rank_and_crowding(const void *first, const void *second) {
    const js_rank_and_crowding *a = first;
    const js_rank_and_crowding *b = second;
    if (a->rank != b->rank) {
        return a->rank < b->rank ? -1 : 1;
    }
    if (a->crowding != b->crowding) {
        return a->crowding > b->crowding ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

void js_sort_by_rank_and_crowding(js_rank_and_crowding *ranking, size_t count) {
    qsort(ranking, count, sizeof *ranking, compare_rank_and_crowding);
}

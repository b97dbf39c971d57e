#include "moea/rank_and_crowding.h"

#include <stdlib.h>

static int compare_standings(const void *first, const void *second) {
    const js_standing *a = first;
    const js_standing *b = second;
    if (a->rank != b->rank) {
        return a->rank < b->rank ? -1 : 1;
    }
    if (a->crowding != b->crowding) {
        return a->crowding > b->crowding ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

void js_standings_sort(js_standing *standings, size_t count) {
    qsort(standings, count, sizeof *standings, compare_standings);
}

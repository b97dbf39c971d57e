/* Where a point stands among others, as a survivor selection sees it. */
#ifndef JS_MOEA_RANK_AND_CROWDING_H
#define JS_MOEA_RANK_AND_CROWDING_H

#include "moea/dominance.h"

typedef struct {
    size_t index;    /* of the point */
    size_t rank;     /* 0 when nothing dominates it; lower is better */
    double crowding; /* the room around it; more is better */
} js_rank_and_crowding;

/* Best first: by rank, then the most room, then by index. */
void js_sort_by_rank_and_crowding(js_rank_and_crowding *ranking, size_t count);

#endif

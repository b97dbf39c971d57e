/* Which operations a plan has moved, against an earlier one. An operation has moved if it is on
 * another machine, or is among the fewest that must be taken out for its machine's order to be the
 * old one. To start earlier or later is no move. */
#ifndef JS_PLAN_MOVED_WORK_H
#define JS_PLAN_MOVED_WORK_H

#include "plan/sequence.h"

/* Where an operation was. */
typedef struct {
    uint32_t machine; /* JS_NO_MACHINE if it cannot stay there or is new, so any place is free */
    uint32_t rank;    /* by its old start, so a batch has one */
} js_old_place;

/* Keeps count while a sequence changes. */
typedef struct {
    const js_sequence *sequence;
    const js_old_place *old;
    size_t total;
    uint32_t *counts; /* for each machine */
    bool *has_moved;  /* for each operation; these three are as js_count_all_moved left them */
    uint32_t *moved;
    size_t moved_count;
    uint32_t *tails; /* these two are working memory */
    uint32_t *before;
} js_moved_work;

bool js_moved_work_create(js_moved_work *work, js_pool *pool, const js_sequence *sequence,
                          const js_old_place *old, js_error *error);

void js_count_all_moved(js_moved_work *work);

/* How many more the sequence's relocations have moved. With `are_kept`, the counts follow. */
double js_count_relocated(js_moved_work *work, bool are_kept);

#endif

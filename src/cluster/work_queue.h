/* A round's tasks, waiting for ranks to take them. A policy's tasks go together, so that one rank
 * compiles it, and each sequencing rule has a home rank, which may still have its code. A rank
 * takes from its own pile in shrinking portions, and then from the highest. */
#ifndef JS_CLUSTER_WORK_QUEUE_H
#define JS_CLUSTER_WORK_QUEUE_H

#include "cluster/work_unit.h"

typedef struct js_backlog js_backlog;

/* Borrows the round. Where they last, a portion has `threads` tasks or more. */
js_backlog *js_backlog_create(const js_round *round, size_t ranks, size_t threads, js_error *error);
void js_backlog_destroy(js_backlog *backlog);

/* An errand, and where in the round each of its tasks is. Starts as {0}. */
typedef struct {
    js_errand errand;
    size_t *places;
} js_portion;

/* Fills in the policies and tasks of an empty portion; none if all are taken. For any thread. */
bool js_backlog_take(js_backlog *backlog, size_t rank, js_portion *portion, js_error *error);

/* Nothing more is handed out. For any thread. */
void js_backlog_cancel(js_backlog *backlog);

void js_portion_hand_in(const js_portion *portion, const js_round *round);
void js_portion_destroy(js_portion *portion);

#endif

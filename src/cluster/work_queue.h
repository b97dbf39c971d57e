/* A batch's tasks, waiting for ranks to take them. Each sequencing rule has a home rank, which may
 * still have its code. A rank takes its own tasks first, in shrinking work units, and then those of
 * the rank with the most left. A policy's tasks go together, unless a rank would otherwise idle.
 * Each call of LLVM costs as much as several rules, so a rank's first work unit also brings the
 * rules of its later ones. */
#ifndef JS_CLUSTER_WORK_QUEUE_H
#define JS_CLUSTER_WORK_QUEUE_H

#include "cluster/work_unit.h"

typedef struct js_work_queue js_work_queue;

/* Borrows the batch. Where they last, a work unit has `threads` tasks or more. */
js_work_queue *js_work_queue_create(const js_batch *batch, size_t ranks, size_t threads,
                                    js_error *error);
void js_work_queue_destroy(js_work_queue *queue);

/* A work unit, and where in the batch each of its tasks is. Starts as {0}. */
typedef struct {
    js_work_unit unit;
    size_t *places;
} js_assigned_unit;

/* Fills in the policies and tasks of an empty work unit; none if all are taken. For any thread. */
bool js_work_queue_take(js_work_queue *queue, size_t rank, js_assigned_unit *assigned,
                        js_error *error);

/* Nothing more is handed out. For any thread. */
void js_work_queue_cancel(js_work_queue *queue);

void js_assigned_unit_copy_results(const js_assigned_unit *assigned, const js_batch *batch);
void js_assigned_unit_destroy(js_assigned_unit *assigned);

#endif

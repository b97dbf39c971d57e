/* The disjunctive graph of a plan in a shop where only jobs, parts and machines hold an operation
 * up. A head is the longest path to an operation's start, and a tail the longest from its start to
 * the end. */
#ifndef JS_PLAN_LONGEST_PATHS_H
#define JS_PLAN_LONGEST_PATHS_H

#include "plan/order_book.h"

typedef struct {
    double head;
    double tail;
    double time;
    double job_head; /* these two leave its machine's other operations out; the second also its own
                        time */
    double job_tail;
    uint32_t previous; /* on its machine. For none, these name a last vertex whose times are 0 */
    uint32_t next;
    uint32_t position; /* in the topological order */
    uint32_t place;    /* in its machine's list */
    uint32_t machine;
    uint32_t candidate;
} js_vertex;

typedef struct {
    uint32_t *operations;
    uint32_t count;
} js_machine_order;

typedef struct {
    const js_order_book *book;
    js_vertex *vertices;
    uint32_t none;
    uint32_t *order;
    js_machine_order *machines;
    uint32_t *last_operations; /* of jobs */
    size_t last_count;
    double makespan;
    uint32_t *held; /* these two are working memory */
    bool *is_held;
} js_graph;

bool js_graph_create(js_graph *graph, js_pool *pool, const js_order_book *book, js_error *error);
void js_graph_load(js_graph *graph, const js_plan_step *steps);
void js_graph_save(const js_graph *graph, js_plan_step *steps);

/* False only if there is surely no path from one to the other. */
static inline bool js_may_lead_to(const js_graph *graph, uint32_t from, uint32_t to) {
    const js_vertex *a = &graph->vertices[from];
    const js_vertex *b = &graph->vertices[to];
    return from == to || (a->position < b->position && b->head >= a->head + a->time &&
                          a->tail >= a->time + b->tail);
}

/* Moves an operation to a place in a candidate's list, counted without it. That must make no cycle.
 */
void js_graph_move(js_graph *graph, uint32_t operation, uint32_t candidate, uint32_t place);

#endif

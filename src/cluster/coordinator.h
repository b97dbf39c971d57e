/* The first rank. It runs the command, and shares out every evaluation, also to itself. */
#ifndef JS_CLUSTER_COORDINATOR_H
#define JS_CLUSTER_COORDINATOR_H

#include "cluster/link.h"
#include "eval/workers.h"

/* Borrows the link. */
js_workers *js_coordinator_create(js_link *link, js_error *error);

/* Tells the other ranks to end. Returns false if one is still at work or out of reach; the link
 * must then not be closed, which would wait for it. */
bool js_coordinator_destroy(js_workers *workers);

typedef struct {
    size_t messages; /* in both directions */
    size_t bytes;
} js_traffic;

js_traffic js_coordinator_traffic(const js_workers *workers);

#endif

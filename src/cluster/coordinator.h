/* The first rank. It runs the command, and shares out every evaluation, also to itself. */
#ifndef JS_CLUSTER_COORDINATOR_H
#define JS_CLUSTER_COORDINATOR_H

#include "cluster/link.h"
#include "eval/workers.h"

/* Borrows the link. */
js_crew *js_foreman_create(js_link *link, js_error *error);

/* Sends the other ranks home. Returns false if one is still at work or out of reach; the link must
 * then not be closed, which would wait for it. */
bool js_foreman_destroy(js_crew *crew);

typedef struct {
    size_t messages; /* in both directions */
    size_t bytes;
} js_traffic;

js_traffic js_foreman_traffic(const js_crew *crew);

#endif

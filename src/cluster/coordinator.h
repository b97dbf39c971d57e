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

/* Between evaluations: has every other rank begin its errand (serve.h). The caller then talks to
 * them with the next two, and has to see each errand to its end. */
bool js_coordinator_begin_errands(js_workers *workers, js_error *error);

/* As the link's, and they count as traffic. */
bool js_coordinator_send(js_workers *workers, size_t to, const js_text *message, js_error *error);
bool js_coordinator_try_receive(js_workers *workers, size_t *from, js_text *message,
                                js_error *error);

typedef struct {
    size_t messages; /* in both directions */
    size_t bytes;
} js_traffic;

js_traffic js_coordinator_traffic(const js_workers *workers);

#endif

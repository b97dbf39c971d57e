/* MPI's own waiting spins, and would take a core from the simulations. This sleeps instead. */
#ifndef JS_CLUSTER_WAIT_H
#define JS_CLUSTER_WAIT_H

#include "base/stop.h"
#include "cluster/link.h"

#include <stdatomic.h>

/* Waits for a message from any rank. It gives up once `stop`, which is optional, is set. It looks
 * less often while `is_simulating`, also optional, says that its own rank needs the core. */
bool js_await_message(js_link *link, size_t *from, js_text *message, const js_stop *stop,
                      const atomic_bool *is_simulating, js_error *error);

#endif

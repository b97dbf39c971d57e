/* The orders that are still to come, as a user names them: a history, or a scenario. */
#ifndef JS_PROBLEM_WORKLOAD_ARRIVAL_SOURCE_H
#define JS_PROBLEM_WORKLOAD_ARRIVAL_SOURCE_H

#include "problem/scenario/fit.h"
#include "problem/workload/workload.h"

/* Starts as {0}, and must not move. */
typedef struct {
    js_workload read; /* of one source */
    js_fit fit;
    const js_scenario *scenario; /* NULL until there is one */
} js_arrival_source;

/* Destroy the arrivals after either of these, also on failure. */

/* `reference` is a scenario's name, a .json file with one scenario, or a history. That is read as
 * `reading` says, without what is meant for today's orders alone. */
bool js_arrival_source_read(js_arrival_source *arrivals, const char *reference,
                            const js_read_options *reading, js_error *error);

/* Borrows the history. */
bool js_arrival_source_fit(js_arrival_source *arrivals, const js_source *history, js_error *error);

void js_arrival_source_destroy(js_arrival_source *arrivals);

#endif

/* Whether other programs compete with a benchmark for the processors. */
#ifndef JS_BENCH_MACHINE_LOAD_H
#define JS_BENCH_MACHINE_LOAD_H

#include "base/error.h"

#include <stddef.h>

/* A smaller share than this means a busy machine. */
#define JS_QUIET_SHARE 0.85

typedef struct {
    size_t threads;
    double clock;
    double waited;
} js_load_watch;

/* For work on up to so many threads. */
js_load_watch js_load_watch_start(size_t threads);

/* The share of the time since then in which the work had the processors that it asked for. It keeps
 * those threads busy for a moment, to see what they get. */
bool js_load_watch_share(js_load_watch watch, double *share, js_error *error);

#endif

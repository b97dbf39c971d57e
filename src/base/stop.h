/* When long work has to end: on a request such as Ctrl-C, or when its time is up. The work asks
 * between its steps, and fails with JS_ERROR_STOPPED. */
#ifndef JS_BASE_STOP_H
#define JS_BASE_STOP_H

#include "base/error.h"

#include <stdatomic.h>

/* So long may work run past a time limit to finish in good order. */
#define JS_GRACE_SECONDS 0.5

/* {0} never stops, and neither does NULL. Any thread may ask. */
typedef struct {
    const atomic_bool *flag; /* optional; another thread or a signal sets it */
    double deadline;         /* by the clock; 0 for none */
    double cpu_deadline;     /* by js_cpu_seconds; 0 for none */
    double (*clock)(void);   /* NULL for js_seconds */
} js_stop;

double js_stop_now(const js_stop *stop);

/* By its flag. */
bool js_is_interrupted(const js_stop *stop);

bool js_is_stopped(const js_stop *stop);
bool js_check_not_stopped(const js_stop *stop, js_error *error);

/* For a loop whose steps are too short to ask in each. */
static inline bool js_check_now_and_then(const js_stop *stop, size_t step, js_error *error) {
    return step % 64 != 63 || js_check_not_stopped(stop, error);
}

/* Whether work has failed only because its time was up. */
static inline bool js_timed_out(const js_stop *stop, const js_error *error) {
    return error->kind == JS_ERROR_STOPPED && !js_is_interrupted(stop);
}

/* The same stop, but no later than this. */
js_stop js_stop_by(js_stop stop, double deadline);

/* The same stop, but with only this share of any time that it has left. */
js_stop js_stop_within(js_stop stop, double share);

#endif

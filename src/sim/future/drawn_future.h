/* One of the futures that a snapshot could have. It follows from the snapshot, the arrivals and a
 * seed, and from nothing else.
 *
 * An operation in process, a repair and a machine's uptime are each drawn given that they have
 * lasted so long already. An operation that has outlasted all draws ends at once. A machine that is
 * down, and for which the shop gives no repair time, stays down as long again as it has been. No
 * known job is cancelled. */
#ifndef JS_SIM_FUTURE_DRAWN_FUTURE_H
#define JS_SIM_FUTURE_DRAWN_FUTURE_H

#include "problem/instance/copy_jobs.h"
#include "sim/copy/snapshot.h"
#include "sim/future/future.h"

/* An operation in process, as it goes in this future. */
typedef struct {
    double total;   /* its processing time */
    double portion; /* that of its present portion, which without overlap is all */
    double left;    /* of that portion, with any set-up */
} js_drawn_work;

typedef struct {
    js_future future;
    const js_snapshot *snapshot;
    js_instance *jobs;         /* the snapshot's and the arrivals, all of which are measured */
    js_instance_capacity room; /* of those */
    js_job_moves known;        /* from the snapshot's to those */
    js_job_moves later;        /* likewise from the arrivals, and with no `from` */
    js_drawn_work *work;       /* for each machine */
} js_drawn_future;

/* `arrivals` is NULL, or jobs of the same shop that are released from the snapshot's time on, such
 * as js_generate_after gives. They are copied, and the snapshot is borrowed. The true future's seed
 * gives a future like any other. */
js_drawn_future *js_future_draw(const js_snapshot *snapshot, const js_instance *arrivals,
                                uint64_t seed, js_error *error);
void js_future_destroy(js_drawn_future *future);

/* The jobs of an instance from `first` up to `past`. {0} has none. */
typedef struct {
    const js_instance *jobs;
    uint32_t first;
    uint32_t past;
} js_job_range;

/* For many futures in a row, the costly parts are drawn beforehand. All is borrowed. */
typedef struct {
    js_job_range arrivals; /* in the snapshot's shop, which is not checked */
    bool has_outlooks;     /* the arrivals' are planned */
    double *factors;       /* from js_future_factors, or NULL to draw each from the shop */
    uint64_t seed;
} js_future_parts;

/* Actual over planned times, of which each future's seed picks a stretch. The caller frees them. */
double *js_future_factors(const js_shop *shop, js_error *error);

/* It is no future yet. */
js_drawn_future *js_future_create(js_error *error);

/* Replaces a future by another, in the same memory. No simulation may go on in the old one. */
bool js_future_redraw(js_drawn_future *future, const js_snapshot *snapshot,
                      const js_future_parts *parts, js_error *error);

#endif

#include "bench/machine_load.h"

#include "base/cores.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/usage.h"

#include <math.h>

#define PROBE_SECONDS 0.04

js_load_watch js_load_watch_start(size_t threads) {
    return (js_load_watch){threads, js_seconds(), js_waited_seconds()};
}

static bool spin(void *context, size_t item, size_t worker, js_error *error) {
    (void)item, (void)worker, (void)error;
    const double *until = context;
    while (js_seconds() < *until) {
    }
    return true;
}

static bool probe(size_t threads, double *share, js_error *error) {
    double processor = js_cpu_seconds();
    double until = js_seconds() + PROBE_SECONDS;
    bool ok = js_parallel_for(threads, threads, spin, &until, error);
    *share = fmin((js_cpu_seconds() - processor) / (PROBE_SECONDS * (double)threads), 1);
    return ok;
}

/* The kernel's count of waiting covers the whole time, but only this thread. The probe covers all
 * cores, and also sees what a virtual machine's host takes away. */
bool js_load_watch_share(js_load_watch watch, double *share, js_error *error) {
    double waited = js_waited_seconds() - watch.waited;
    double elapsed = fmax(js_seconds() - watch.clock, PROBE_SECONDS);
    size_t cores = js_core_count();
    size_t threads = js_min_size(watch.threads, cores);
    /* A second look passes over a moment's disturbance. */
    bool ok =
        probe(threads, share, error) && (*share >= JS_QUIET_SHARE || probe(threads, share, error));
    if (watch.threads <= cores) { /* any more wait for each other */
        *share = fmin(*share, fmax(1 - waited / elapsed, 0));
    }
    return ok;
}

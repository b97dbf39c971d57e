/* Runs a shop that gets new dispatch lists at an interval, and follows them in between. Each plan
 * is made from a snapshot, so it sees only what the shop knows. */
#ifndef JS_ROBUST_REPLANNING_H
#define JS_ROBUST_REPLANNING_H

#include "base/stop.h"
#include "rollout/settings.h"
#include "sim/simulate.h"

/* All borrowed. */
typedef struct {
    const js_rollout_settings *settings;
    const js_shop *shop; /* NULL for that of the arrivals */
    size_t threads;
} js_replanning;

/* `interval` is a time with its unit, or a plain number in the jobs' unit. `runs` is 0 for the
 * usual number. It fails if the settings ask for rollouts. */
bool js_replanning_read(js_rollout_settings *settings, const char *interval, size_t runs,
                        js_error *error);

/* The run's policy only gives each search one of its first lists. Its code must be for any
 * flexibility. `stop` may be NULL. */
bool js_simulate_with_plans(js_simulation *simulation, const js_run *run, const js_replanning *how,
                            const js_stop *stop, js_run_result *result, js_error *error);

#endif

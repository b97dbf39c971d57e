/* What chance does in a run: actual times and breakdowns. Every policy meets the same, so they can
 * be drawn once for all. A run draws the rest itself, and gets the same values. */
#ifndef JS_SIM_FUTURE_DRAWS_H
#define JS_SIM_FUTURE_DRAWS_H

#include "problem/instance/instance.h"
#include "sim/future/breakdowns.h"

/* {0} has none. It owns its arrays. */
typedef struct {
    /* Actual over planned times, of the first operations; NaN for one with a recorded time. */
    double *factors;
    size_t factor_count;
    js_breakdown_change *changes; /* the first, in order */
    size_t change_count;
    js_breakdowns *breakdowns; /* each machine's after those; NULL: as at the start */
} js_draws;

double js_draw_time_factor(const js_shop *shop, uint64_t seed, size_t operation);

/* Draws for as long as every run lasts. It does nothing if that has been done. If there are
 * `breakdowns` already, it goes on from those. */
bool js_draws_create(js_draws *draws, const js_instance *instance, uint64_t seed, js_error *error);
void js_draws_destroy(js_draws *draws);

#endif

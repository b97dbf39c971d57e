/* What will happen to a shop: which jobs arrive, how long operations really take, and when machines
 * break down. No decision reads it. Simulations only read it, so threads share it. */
#ifndef JS_SIM_FUTURE_FUTURE_H
#define JS_SIM_FUTURE_FUTURE_H

#include "sim/future/draws.h"

/* All borrowed. */
typedef struct {
    const js_instance *instance;
    uint64_t seed;  /* for breakdowns, actual times and RND */
    js_draws draws; /* optional: those of the seed, drawn beforehand */
} js_future;

/* How long a job's operation really takes on its candidate, which is the instance's. */
JS_HOT double js_actual_time(const js_future *future, size_t operation, size_t candidate,
                             double planned) {
    const js_instance *instance = future->instance;
    if (operation < future->draws.factor_count && !isnan(future->draws.factors[operation])) {
        return planned * future->draws.factors[operation];
    }
    if (!(instance->features & JS_HAS_ACTUAL_TIMES)) {
        return planned;
    }
    double recorded =
        instance->candidate_details ? instance->candidate_details[candidate].actual : NAN;
    if (!isnan(recorded)) {
        return recorded;
    }
    return js_distribution_given(&instance->shop->actual_time_factor)
               ? planned * js_draw_time_factor(instance->shop, future->seed, operation)
               : planned;
}

#endif

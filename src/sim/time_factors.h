/* Actual times over planned ones, as a shop's `actual_time_factor` draws them. An operation's draw
 * is its own, so every policy meets the same one, and they can be drawn once for all. */
#ifndef JS_SIM_TIME_FACTORS_H
#define JS_SIM_TIME_FACTORS_H

#include "problem/instance/instance.h"

/* For an instance's first operations; NaN for one with a recorded time. Owns its values. */
typedef struct {
    double *values;
    size_t count;
} js_time_factors;

double js_draw_time_factor(const js_shop *shop, uint64_t seed, size_t operation);

/* Draws those of the jobs that every run reaches. If the shop has no such factor, it changes
 * nothing. */
bool js_time_factors_draw(js_time_factors *factors, const js_instance *instance, uint64_t seed,
                          js_error *error);

#endif

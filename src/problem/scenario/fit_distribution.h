/* From observed numbers to a distribution.  */
#ifndef JS_PROBLEM_SCENARIO_FIT_DISTRIBUTION_H
#define JS_PROBLEM_SCENARIO_FIT_DISTRIBUTION_H

#include "base/pool.h"
#include "problem/distribution/distribution.h"

/* To four digits, which is more than any history knows and keeps the file readable. */
double js_four_digits(double value);

/* Of one or more values. */
double js_sample_mean(const double *values, size_t count);

/* The means of up to 20 equal slices of the sorted sample, so the mean is kept; a constant if they
 * are all the same. It sorts the values. */
bool js_fit_empirical(js_distribution *fitted, double *values, size_t count, js_pool *pool,
                      js_error *error);

/* A log-normal with this mean that scatters as much as the sample, relative to the sample's own
 * mean; a constant if that is under 1 %. */
js_distribution js_fit_scatter(double mean, const double *values, size_t count);

#endif

/* These take one or more values, none of them NaN. */
#ifndef JS_BASE_SAMPLE_H
#define JS_BASE_SAMPLE_H

#include <stddef.h>

void js_sample_sort(double *values, size_t count);

/* It sorts them. */
double js_median(double *values, size_t count);

/* Of sorted values: the one that a further draw stays within with this chance, as nearly as their
 * count allows. */
double js_sample_quantile(const double *sorted, size_t count, double share);

/* Sums for a mean and its interval. Starts as {0}. */
typedef struct {
    size_t count;
    double mean;
    double squares; /* of the deviations from it */
} js_moments;

void js_moments_add(js_moments *moments, double value);

/* Of the mean. The second is half the width of its 95 % interval. Both are 0 for one value. */
double js_standard_error(const js_moments *moments);
double js_margin(const js_moments *moments);

#endif

/* These take one or more values, none of them NaN. */
#ifndef JS_BASE_SAMPLE_H
#define JS_BASE_SAMPLE_H

#include <stddef.h>

void js_sample_sort(double *values, size_t count);

/* It sorts them. */
double js_median(double *values, size_t count);

#endif

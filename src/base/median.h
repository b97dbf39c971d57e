#ifndef JS_BASE_MEDIAN_H
#define JS_BASE_MEDIAN_H

#include <stddef.h>

/* Of one or more values, none of them NaN. It sorts them. */
double js_median(double *values, size_t count);

#endif

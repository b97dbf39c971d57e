#include "base/sample.h"

#include "base/memory.h"

#include <stdlib.h>

static int compare_values(const void *a, const void *b) {
    return JS_ORDER(*(const double *)a, *(const double *)b, 0);
}

void js_sample_sort(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_values);
}

double js_median(double *values, size_t count) {
    js_sample_sort(values, count);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

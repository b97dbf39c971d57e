#include "base/median.h"

#include "base/memory.h"

static int by_value(const void *first, const void *second) {
    return JS_ORDER(*(const double *)first, *(const double *)second, 0);
}

double js_median(double *values, size_t count) {
    qsort(values, count, sizeof *values, by_value);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

#include "base/sample.h"

#include "base/memory.h"
#include "base/student.h"

#include <math.h>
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

double js_sample_quantile(const double *sorted, size_t count, double share) {
    double rank = round(share * (double)(count + 1));
    return sorted[(size_t)fmin(fmax(rank, 1), (double)count) - 1];
}

void js_moments_add(js_moments *moments, double value) {
    double off = value - moments->mean;
    moments->mean += off / (double)++moments->count;
    moments->squares += off * (value - moments->mean);
}

double js_standard_error(const js_moments *moments) {
    double count = (double)moments->count;
    return count > 1 ? sqrt(moments->squares / (count - 1) / count) : 0;
}

double js_margin(const js_moments *moments) {
    return moments->squares > 0
               ? js_student_critical(moments->count - 1) * js_standard_error(moments)
               : 0;
}

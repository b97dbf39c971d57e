#include "problem/scenario/fit_distribution.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/sample.h"

#include <math.h>

enum { SLICES = 20 };

double js_four_digits(double value) {
    double rounded = value;
    return fabs(value) < 1e4 && js_number_parse(js_number_rounded(value, 4).digits, &rounded)
               ? rounded
               : round(value);
}

double js_sample_mean(const double *values, size_t count) {
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += values[i];
    }
    return total / (double)count;
}

bool js_fit_empirical(js_distribution *fitted, double *values, size_t count, js_pool *pool,
                      js_error *error) {
    size_t slices = js_min_size(count, SLICES);
    double *means = js_pool_array(pool, slices, sizeof *means, error);
    if (!means) {
        return false;
    }
    js_sample_sort(values, count);
    /* With each value taken `slices` times, every slice is `count` long. */
    for (size_t i = 0; i < count * slices; i++) {
        means[i / count] += values[i / slices];
    }
    for (size_t i = 0; i < slices; i++) {
        means[i] = js_four_digits(means[i] / (double)count);
    }
    *fitted = means[0] == means[slices - 1]
                  ? js_constant(means[0])
                  : (js_distribution){.kind = JS_EMPIRICAL, .values = means, .value_count = slices};
    return true;
}

js_distribution js_fit_scatter(double mean, const double *values, size_t count) {
    double centre = js_sample_mean(values, count);
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += (values[i] - centre) * (values[i] - centre);
    }
    double relative = count > 1 && centre > 0 ? sqrt(squares / (double)(count - 1)) / centre : 0;
    if (relative < 0.01) {
        return js_constant(js_four_digits(mean));
    }
    return (js_distribution){.kind = JS_LOGNORMAL,
                             .parameters = {js_four_digits(mean), js_four_digits(relative * mean)}};
}

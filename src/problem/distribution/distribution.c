#include "problem/distribution/distribution.h"

#include <math.h>

const js_distribution_info js_distributions[JS_DISTRIBUTION_COUNT] = {
    [JS_UNIFORM_INT] = {"uniform_int", {"min", "max"}, true, true},
    [JS_UNIFORM] = {"uniform", {"min", "max"}, false, true},
    [JS_NORMAL] = {"normal", {"mean", "sd"}, false, false},
    [JS_EXPONENTIAL] = {"exponential", {"mean", NULL}, false, false},
    [JS_CONSTANT] = {"constant", {"value", NULL}, false, false},
    [JS_LOGNORMAL] = {"lognormal", {"mean", "sd"}, false, false},
    [JS_TRIANGULAR] = {"triangular", {"min", "max", "mode"}, false, true},
    [JS_EMPIRICAL] = {"empirical", {NULL}, false, false},
};

/* The mean and the deviation are the value's own, not its logarithm's. */
static double draw_lognormal(js_random *random, double mean, double deviation) {
    double variance = log1p(deviation * deviation / (mean * mean));
    return mean * exp(js_random_normal(random, -variance / 2, sqrt(variance)));
}

static double draw_triangular(js_random *random, double least, double most, double mode) {
    double below = js_random_unit(random) * (most - least);
    return below < mode - least ? least + sqrt(below * (mode - least))
                                : most - sqrt((most - least - below) * (most - mode));
}

static double draw_positive_normal(js_random *random, double mean, double deviation) {
    double value = 0;
    while (value <= 0) {
        value = js_random_normal(random, mean, deviation);
    }
    return value;
}

double js_draw_rarer_kind(const js_distribution *distribution, js_random *random) {
    const double *p = distribution->parameters;
    switch (distribution->kind) {
    case JS_NORMAL:
        return draw_positive_normal(random, p[0], p[1]);
    case JS_EXPONENTIAL:
        return js_random_exponential(random, p[0]);
    case JS_CONSTANT:
        return p[0];
    case JS_LOGNORMAL:
        return draw_lognormal(random, p[0], p[1]);
    case JS_TRIANGULAR:
        return draw_triangular(random, p[0], p[1], p[2]);
    default:
        return distribution->values[js_random_below(random, distribution->value_count)];
    }
}

/* Cutting off the negative tail raises the mean, which the arrival rate has to allow for. */
static double positive_normal_mean(double mean, double deviation) {
    if (deviation == 0) {
        return mean;
    }
    double z = mean / deviation;
    double density = exp(-z * z / 2) / sqrt(2 * M_PI);
    double share_positive = erfc(-z / M_SQRT2) / 2;
    return mean + deviation * density / share_positive;
}

double js_distribution_mean(const js_distribution *distribution) {
    double a = distribution->parameters[0];
    double b = distribution->parameters[1];
    if (distribution->kind == JS_EMPIRICAL) {
        double total = 0;
        for (size_t i = 0; i < distribution->value_count; i++) {
            total += distribution->values[i];
        }
        return total / (double)distribution->value_count;
    }
    if (distribution->kind == JS_TRIANGULAR) {
        return (a + b + distribution->parameters[2]) / 3;
    }
    if (js_distributions[distribution->kind].range) {
        return (a + b) / 2;
    }
    return distribution->kind == JS_NORMAL ? positive_normal_mean(a, b) : a;
}

bool js_distributions_equal(const js_distribution *a, const js_distribution *b) {
    bool equal = a->kind == b->kind && a->value_count == b->value_count;
    for (size_t i = 0; i < JS_MAX_PARAMETERS; i++) {
        equal &= a->parameters[i] == b->parameters[i];
    }
    for (size_t i = 0; equal && i < a->value_count; i++) {
        equal = a->values[i] == b->values[i];
    }
    return equal;
}

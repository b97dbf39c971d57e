#include "sim/distribution.h"

#include <math.h>

const js_distribution_info js_distributions[JS_DISTRIBUTION_COUNT] = {
    [JS_UNIFORM_INT] = {"uniform_int", {"min", "max"}, true, true},
    [JS_UNIFORM] = {"uniform", {"min", "max"}, false, true},
    [JS_NORMAL] = {"normal", {"mean", "sd"}, false, false},
    [JS_EXPONENTIAL] = {"exponential", {"mean", NULL}, false, false},
    [JS_CONSTANT] = {"constant", {"value", NULL}, false, false},
};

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
    if (js_distributions[distribution->kind].range) {
        return (a + b) / 2;
    }
    return distribution->kind == JS_NORMAL ? positive_normal_mean(a, b) : a;
}

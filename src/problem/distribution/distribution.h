/* Distributions of times and factors. */
#ifndef JS_PROBLEM_DISTRIBUTION_DISTRIBUTION_H
#define JS_PROBLEM_DISTRIBUTION_DISTRIBUTION_H

#include "base/random.h"

#include <stdbool.h>

typedef enum {
    JS_UNIFORM_INT,
    JS_UNIFORM,
    JS_NORMAL,
    JS_EXPONENTIAL,
    JS_CONSTANT,
    JS_LOGNORMAL,
    JS_TRIANGULAR,
    JS_EMPIRICAL,
    JS_DISTRIBUTION_COUNT
} js_distribution_kind;

enum { JS_MAX_PARAMETERS = 3 };

/* {0} is one that was not given. */
typedef struct {
    js_distribution_kind kind;
    double parameters[JS_MAX_PARAMETERS];
    const double *values; /* empirical: borrowed, and equally likely */
    size_t value_count;
} js_distribution;

typedef struct {
    const char *name;
    const char *parameters[JS_MAX_PARAMETERS]; /* NULL past the last */
    bool whole;                                /* its parameters are whole numbers */
    bool range;                                /* the first two are a least and a greatest value */
} js_distribution_info;

extern const js_distribution_info js_distributions[JS_DISTRIBUTION_COUNT];

double js_draw_rarer_kind(const js_distribution *distribution, js_random *random);

/* A normal value is drawn again until it is positive. Inline, as generating jobs is mostly this. */
static inline double js_distribution_draw(const js_distribution *distribution, js_random *random) {
    double a = distribution->parameters[0];
    double b = distribution->parameters[1];
    if (distribution->kind == JS_UNIFORM_INT) {
        return a + (double)(int64_t)js_random_below(random, (size_t)(int64_t)(b - a) + 1);
    }
    if (distribution->kind == JS_UNIFORM) {
        return a + (b - a) * js_random_unit(random);
    }
    js_random copy = *random; /* so that the caller's can stay in a register */
    double value = js_draw_rarer_kind(distribution, &copy);
    *random = copy;
    return value;
}

static inline bool js_distribution_given(const js_distribution *distribution) {
    return distribution->kind != JS_UNIFORM_INT || distribution->parameters[1] > 0;
}

static inline js_distribution js_constant(double value) {
    return (js_distribution){.kind = JS_CONSTANT, .parameters = {value}};
}

bool js_distributions_equal(const js_distribution *a, const js_distribution *b);

/* The mean of what js_distribution_draw returns. */
double js_distribution_mean(const js_distribution *distribution);

#endif

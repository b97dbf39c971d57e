/* Distributions of processing times. */
#ifndef JS_SIM_DISTRIBUTION_H
#define JS_SIM_DISTRIBUTION_H

#include "base/random.h"

#include <stdbool.h>

typedef enum {
    JS_UNIFORM_INT,
    JS_UNIFORM,
    JS_NORMAL,
    JS_EXPONENTIAL,
    JS_CONSTANT,
    JS_DISTRIBUTION_COUNT
} js_distribution_kind;

enum { JS_MAX_PARAMETERS = 2 };

typedef struct {
    js_distribution_kind kind;
    double parameters[JS_MAX_PARAMETERS];
} js_distribution;

typedef struct {
    const char *name;
    const char *parameters[JS_MAX_PARAMETERS]; /* NULL past the last */
    bool whole;                                /* its parameters are whole numbers */
    bool range;                                /* its parameters are a least and a greatest value */
} js_distribution_info;

extern const js_distribution_info js_distributions[JS_DISTRIBUTION_COUNT];

/* A normal value is drawn again until it is positive. */
double js_distribution_draw(const js_distribution *distribution, js_random *random);

/* The mean of what js_distribution_draw returns. */
double js_distribution_mean(const js_distribution *distribution);

#endif

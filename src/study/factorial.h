/* Main effects in a two-level full factorial design of scenarios. */
#ifndef JS_STUDY_FACTORIAL_H
#define JS_STUDY_FACTORIAL_H

#include "problem/workload/workload.h"

enum { JS_FACTOR_COUNT = 6 };

typedef struct {
    const char *factor;
    double low; /* its two levels */
    double high;
    double effect; /* the mean response at the high level, less that at the low */
    double p;      /* NaN when nothing is left to estimate the error from */
} js_main_effect;

/* Takes a response for each source, and returns the number of factors that vary. That is 0 unless
 * the sources are every combination of two levels of those, once each, as the training and the
 * test scenarios are. As in the paper, the t-test's error is what remains after the main effects
 * and the interactions of two factors. */
size_t js_main_effects(const js_workload *workload, const double *responses,
                       js_main_effect effects[JS_FACTOR_COUNT]);

#endif

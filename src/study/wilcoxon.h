/* The Wilcoxon signed-rank test, two-sided. */
#ifndef JS_STUDY_WILCOXON_H
#define JS_STUDY_WILCOXON_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    size_t pairs; /* that differ */
    bool exact;
    bool a_is_greater; /* by its sum of ranks */
    double p;          /* 1 when no pair differs */
} js_wilcoxon;

/* Pairs that are equal or hold a NaN are dropped; an infinite difference is the largest. The
 * p-value is exact, given any ties, for up to 1000 differences. Beyond that it is from the normal
 * approximation, corrected for ties but not for continuity. */
bool js_wilcoxon_test(const double *a, const double *b, size_t count, js_wilcoxon *result,
                      js_error *error);

#endif

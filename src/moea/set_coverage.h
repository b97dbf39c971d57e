/* Dominance between two sets of points, P and B. Every figure is a share from 0 to 1, or NaN where
 * it is a share of nothing. */
#ifndef JS_MOEA_SET_COVERAGE_H
#define JS_MOEA_SET_COVERAGE_H

#include "moea/dominance.h"

/* The three add up to 1. */
typedef struct {
    double dominating;
    double neither;
    double dominated;
} js_outcomes;

typedef struct {
    js_outcomes comparison; /* of all pairs from P and B */
    /* Of P: a point is dominated if any of B dominates it, and else dominating if it dominates
     * any of B. */
    js_outcomes total;
    double dominating_all;   /* of P: dominates every point of B */
    double coverage;         /* C(P, B); of B: dominated by some point of P */
    double reverse_coverage; /* C(B, P) */
    double finite_coverage;  /* C(P, B) without the points of B that are not finite */
} js_set_coverage;

js_set_coverage js_set_coverage_of(js_points p, js_points b);

#endif

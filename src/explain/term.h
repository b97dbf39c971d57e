/* A rule as linked terms, each with what is certain about its value. */
#ifndef JS_EXPLAIN_TERM_H
#define JS_EXPLAIN_TERM_H

#include "rule/rule.h"

typedef struct js_term {
    js_node node; /* its size is not kept up */
    struct js_term *arguments[JS_MAX_ARITY];
    /* Unless it may be NaN, its value is between these. */
    double least;
    double most;
    bool may_be_nan;
} js_term;

/* Works out the bounds from those of its arguments. */
void js_term_bound(js_term *term);

bool js_term_is_finite(const js_term *term);

/* Whether they are the same formula, but for the order in sums and products. */
bool js_terms_match(const js_term *a, const js_term *b);

/* True only if a >= b always holds. */
bool js_term_at_least(const js_term *a, const js_term *b);

#endif

/* Shortens a rule without changing any decision. Every rewrite holds in floating point, rounding,
 * overflow and NaN included, so (a + b) - b stays: it is not always a. */
#ifndef JS_EXPLAIN_SIMPLIFY_H
#define JS_EXPLAIN_SIMPLIFY_H

#include "rule/rule.h"

/* In any shop, `simple` gives the same priorities as `rule`, but for the sign of a zero, which no
 * function and no comparison can tell. It is never longer. */
bool js_rule_simplify(js_rule *simple, const js_rule *rule, js_error *error);

/* The copy has no ready code. */
bool js_policy_simplify(js_policy *simple, const js_policy *policy, js_error *error);

/* The terminals that grow with the clock and are still there after simplifying. */
js_terminal_set js_growing_terminals(const js_policy *policy);

#endif

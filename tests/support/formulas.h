/* Random formulas, and their value by plain recursion, apart from programs and engines. */
#ifndef TEST_SUPPORT_FORMULAS_H
#define TEST_SUPPORT_FORMULAS_H

#include "base/random.h"
#include "jitshop/policy.h"
#include "rule/rule.h"

/* Uses every function, every terminal of the kind (RND only if asked), and awkward constants. */
js_rule random_rule(js_random *random, js_rule_kind kind, size_t depth, bool with_rnd);

typedef struct {
    const char *name;
    double value;
} named_value;

/* `terminals` ends with a NULL name. A NaN comes back as minus infinity, as choosing counts it. */
double literal_priority(const js_rule *rule, const named_value *terminals);

/* For messages; valid until the next call. */
const char *formula_of(const js_rule *rule);

/* The same policy, as the library has it. */
jitshop_policy *public_policy_of(const js_policy *policy);

/* The same nodes, with the same bits in every constant. */
bool same_rule(const js_rule *a, const js_rule *b);

/* What XWINQ and WDN count of an operation with so many candidates, for each of them. */
static inline double look_ahead_share(size_t candidates) {
    return candidates == 1 ? 1 : (candidates == 2) / 4.0 + (candidates == 3) / 8.0;
}

#endif

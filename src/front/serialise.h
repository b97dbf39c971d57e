/* Rules and scores as bytes. What is read is checked, and starts zeroed; it is the caller's to
 * destroy, also after a fault. Functions and terminals go by their numbers, so new ones must come
 * last in their tables. */
#ifndef JS_FRONT_SERIALISE_H
#define JS_FRONT_SERIALISE_H

#include "base/serialiser.h"
#include "front/policy_set.h"

/* One symbol, without the size of its subtree. */
void js_serialise_node(js_serialiser *io, js_node *node, js_rule_kind kind);

void js_serialise_rule(js_serialiser *io, js_rule *rule, js_rule_kind kind);
void js_serialise_policy(js_serialiser *io, js_policy *policy);
void js_serialise_score(js_serialiser *io, js_score *score);

/* Its members; not what it says about them as a whole. */
void js_serialise_policy_set(js_serialiser *io, js_policy_set *set);

/* An array that a later version may lengthen. What an earlier one did not write stays as it is. */
void js_serialise_growing(js_serialiser *io, double *values, size_t count);

#endif

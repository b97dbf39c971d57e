/* Rules and scores on a wire. What is read is checked, and starts zeroed; it is the caller's to
 * destroy, also after a fault. Functions and terminals go by their numbers, so new ones must come
 * last in their tables. */
#ifndef JS_FRONT_SERIALISE_H
#define JS_FRONT_SERIALISE_H

#include "base/serialiser.h"
#include "front/policy_set.h"

/* One symbol, without the size of its subtree. */
void js_transfer_node(js_wire *wire, js_node *node, js_rule_kind kind);

void js_transfer_rule(js_wire *wire, js_rule *rule, js_rule_kind kind);
void js_transfer_policy(js_wire *wire, js_policy *policy);
void js_transfer_score(js_wire *wire, js_score *score);

/* Its members; not what it says about them as a whole. */
void js_transfer_policy_set(js_wire *wire, js_policy_set *set);

/* An array that a later version may lengthen. What an earlier one did not write stays as it is. */
void js_transfer_growing(js_wire *wire, double *values, size_t count);

#endif

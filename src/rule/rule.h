/* A rule is a formula for a priority, kept as a flat tree: nodes in postfix order, each knowing
 * the size of its subtree. 2 * PT + W is [2] [PT] [* size 3] [W] [+ size 5]. A subtree is a
 * slice that ends at its root, so crossover is a splice. */
#ifndef JS_RULE_RULE_H
#define JS_RULE_RULE_H

#include "base/error.h"
#include "rule/decision.h"
#include "rule/function.h"
#include "rule/terminal.h"

enum { JS_MAX_NODES = 4096 };

typedef struct {
    uint16_t op;    /* a js_op */
    uint16_t index; /* into js_terminals or js_inputs */
    uint32_t size;
    double value; /* a constant, or an exponent */
} js_node;

_Static_assert(JS_TERMINAL_COUNT <= UINT16_MAX && JS_INPUT_COUNT <= UINT16_MAX, "an index fits");

/* Owns its nodes. {0} is no rule yet, and may be destroyed. */
typedef struct {
    js_rule_kind kind;
    size_t length;
    js_node *nodes;
} js_rule;

/* A sequencing rule and an assignment rule, indexed by js_rule_kind. Whoever makes a policy says
 * whether it owns them. */
typedef struct {
    js_rule rules[JS_RULE_KIND_COUNT];
    const js_chooser *ready; /* NULL, or borrowed code for each rule, which no engine replaces */
    js_routing routing;
} js_policy;

/* Copies `length` nodes into a new rule. */
bool js_rule_create(js_rule *rule, js_rule_kind kind, const js_node *nodes, size_t length,
                    js_error *error);
bool js_rule_copy(js_rule *copy, const js_rule *rule, js_error *error);
void js_rule_destroy(js_rule *rule);

/* Appends a node whose arguments are the last subtrees of `nodes`, and returns the new length. */
size_t js_nodes_append(js_node *nodes, size_t length, js_node node);

/* Where the root of argument `which` of the node at `at` is. */
size_t js_node_argument(const js_node *nodes, size_t at, size_t which);

/* Whether the node at `at` is 0 / a, where a is the subtree just before it. */
bool js_is_zero_test(const js_node *nodes, size_t at);

/* The levels of the subtree whose root is at `at`; a leaf has 1. */
size_t js_node_depth(const js_node *nodes, size_t at);

js_terminal_set js_rule_terminals(const js_rule *rule);
js_terminal_set js_policy_terminals(const js_policy *policy);

bool js_policy_copy(js_policy *copy, const js_policy *policy, js_error *error);
void js_policy_destroy(js_policy *policy);

/* The same formulas and routing. */
bool js_policies_equal(const js_policy *a, const js_policy *b);

/* Whether an idle machine may leave an operation to a busy one: the policy pulls, and its
 * assignment rule has WFT in it. */
bool js_policy_passes_over(const js_policy *policy);

/* Nodes over both rules. */
size_t js_policy_size(const js_policy *policy);

#endif

/* The classic rules. Their pairs are the benchmark policies. */
#ifndef JS_RULE_NAMED_H
#define JS_RULE_NAMED_H

#include "rule/rule.h"

typedef struct {
    const char *name;
    const char *formula;
    const char *meaning;
} js_named_rule;

typedef struct {
    const js_named_rule *items;
    size_t count;
} js_named_rules;

/* The paper has 32 for sequencing and 10 for assignment. Those for set-ups, transport and working
 * hours come after them, and last those for batches, assemblies, waits and resources. */
typedef enum { JS_PAPER_RULES, JS_SHOP_RULES, JS_CONSTRAINT_RULES, JS_ALL_RULES } js_rule_range;

js_named_rules js_named_rules_of(js_rule_kind kind, js_rule_range range);

/* Finds a rule by its name, in any case. An error suggests the nearest name. */
const js_named_rule *js_named_rule_find(js_rule_kind kind, const char *name, js_error *error);

#endif

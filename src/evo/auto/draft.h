/* A rule that is being made. It needs no allocation. */
#ifndef JS_EVO_AUTO_DRAFT_H
#define JS_EVO_AUTO_DRAFT_H

#include "rule/rule.h"

enum { JS_MOST_DRAFT_NODES = 128 };

typedef struct {
    js_node nodes[JS_MOST_DRAFT_NODES];
    size_t length;
    bool is_spoilt; /* it has run out of room, or is of no use for another reason */
} js_draft;

/* These append in postfix order. */
void js_draft_add(js_draft *draft, js_node node);
void js_draft_add_subtree(js_draft *draft, const js_node *nodes, size_t root);

/* The rule, with `part` in place of its subtree at `at`. */
void js_draft_splice(js_draft *draft, const js_draft *rule, size_t at, const js_draft *part);

/* Two digits are all that a simulation can tell, and they keep a rule readable. */
js_node js_rounded_constant(double value);

#endif

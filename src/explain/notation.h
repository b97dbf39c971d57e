/* A policy's formulas for other tools to show. */
#ifndef JS_EXPLAIN_NOTATION_H
#define JS_EXPLAIN_NOTATION_H

#include "base/text.h"
#include "rule/rule.h"

/* An align* environment, for amsmath. */
void js_policy_write_latex(const js_policy *policy, js_text *text);

/* A Graphviz graph with a tree for each rule. */
void js_policy_write_dot(const js_policy *policy, js_text *text);

#endif

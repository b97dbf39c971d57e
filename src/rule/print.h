/* A rule to infix text. */
#ifndef JS_RULE_PRINT_H
#define JS_RULE_PRINT_H

#include "base/text.h"
#include "rule/rule.h"

/* Appends the formula, with only the parentheses it needs to parse back to the same nodes and
 * the same bits in every constant. */
void js_rule_print(const js_rule *rule, js_text *text);

/* The same for people to read: 0 / a is iszero(a). Files keep the first, which every release
 * reads. */
void js_rule_show(const js_rule *rule, js_text *text);

/* Appends the names of a set of terminals. */
void js_terminals_print(js_terminal_set terminals, const char *separator, js_text *text);

#endif

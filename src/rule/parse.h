/* Infix text to a rule.
 *
 *   sum     = product {("+" | "-") product}
 *   product = signed {("*" | "/") signed}
 *   signed  = ("-" | "+") signed | power
 *   power   = atom ["^" whole number]
 *   atom    = number | terminal | function "(" sum {"," sum} ")" | "(" sum ")"
 *
 * Names may be in any case. An error quotes the formula with a caret under the fault. */
#ifndef JS_RULE_PARSE_H
#define JS_RULE_PARSE_H

#include "rule/rule.h"
#include "rule/terminal.h"

enum { JS_MAX_NESTING = 256 };

bool js_rule_parse(js_rule *rule, js_rule_kind kind, const char *formula, js_error *error);

/* Parses a terminal's definition, where the names of inputs are allowed too. */
bool js_definition_parse(js_rule *rule, const js_terminal *terminal, js_error *error);

#endif

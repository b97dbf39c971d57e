/* Terminals: the names that a formula may read. */
#ifndef JS_RULE_TERMINAL_H
#define JS_RULE_TERMINAL_H

#include "rule/decision.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name;
    js_rule_kind kind;
    bool grows;             /* with the clock, so that it has no steady state */
    bool evolved;           /* in the paper's set for evolution */
    const char *definition; /* a formula over inputs (input.h) and other terminals */
    const char *meaning;
    double least; /* no value is lower, not even by rounding */
} js_terminal;

/* NOLINTBEGIN(bugprone-macro-parentheses): each row adds a term to a sum */
enum {
    JS_TERMINAL_COUNT = 0
#define JS_TERMINAL(...) +1
#include "rule/terminal_rows.h"
    ,
    JS_JSR_TERMINAL_COUNT = 0
#define JS_TERMINAL(name, kind, ...) +((kind) == JS_JSR)
#include "rule/terminal_rows.h"
    ,
    JS_MAR_TERMINAL_COUNT = JS_TERMINAL_COUNT - JS_JSR_TERMINAL_COUNT
};
/* NOLINTEND(bugprone-macro-parentheses) */

extern const js_terminal js_terminals[JS_TERMINAL_COUNT];

typedef JS_BIT_SET(JS_TERMINAL_COUNT) js_terminal_set;

/* The terminal whose name is exactly these characters, or else JS_TERMINAL_COUNT. */
size_t js_terminal_find(const char *name, size_t length);

bool js_terminals_include(js_terminal_set terminals, const char *name);

/* A name from the papers of Zhang, Mei, Nguyen and Zhang, which the parser replaces. */
typedef struct {
    const char *name;
    js_rule_kind kind;
    const char *formula; /* over terminals */
} js_synonym;

enum { JS_SYNONYM_COUNT = 13 };

extern const js_synonym js_synonyms[JS_SYNONYM_COUNT];

/* NULL if there is none of that name, in any case. */
const js_synonym *js_synonym_find(js_rule_kind kind, const char *name);

/* "push" or "pull"; NULL past the last. */
const char *js_routing_name(size_t routing);

/* "jsr" or "mar". */
const char *js_rule_kind_name(js_rule_kind kind);

/* "sequencing" or "assignment". */
const char *js_rule_kind_purpose(js_rule_kind kind);

#endif

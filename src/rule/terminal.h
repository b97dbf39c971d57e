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

/* Add new ones at the end: their order is part of the exported interface. */
enum {
    JS_FIRST_INTERFACE_TERMINALS = 32,
    JS_SECOND_INTERFACE_TERMINALS = 42,
    JS_THIRD_INTERFACE_TERMINALS = 49,
    JS_TERMINAL_COUNT = 58
};

extern const js_terminal js_terminals[JS_TERMINAL_COUNT];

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

/* The bits of the terminals with these names, which spaces separate. */
uint64_t js_terminals_named(const char *names);

/* "push" or "pull"; NULL past the last. */
const char *js_routing_name(size_t routing);

/* "jsr" or "mar". */
const char *js_rule_kind_name(js_rule_kind kind);

/* "sequencing" or "assignment". */
const char *js_rule_kind_purpose(js_rule_kind kind);

#endif

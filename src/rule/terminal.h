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
    JS_TERMINAL_COUNT = 49
};

extern const js_terminal js_terminals[JS_TERMINAL_COUNT];

/* The bits of the terminals with these names, which spaces separate. */
uint64_t js_terminals_named(const char *names);

/* "push" or "pull"; NULL past the last. */
const char *js_routing_name(size_t routing);

/* "jsr" or "mar". */
const char *js_rule_kind_name(js_rule_kind kind);

/* "sequencing" or "assignment". */
const char *js_rule_kind_purpose(js_rule_kind kind);

#endif

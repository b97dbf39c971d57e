/* A program is a rule lowered for the engines: straight-line steps over raw inputs, where the
 * last step is the priority. Terminals are expanded, constants folded, and a value that occurs
 * twice is computed once. No rewrite changes any bit of a priority.
 *
 * The steps are canonical: PT + W and max(W, W) + PT give the same bytes, which makes them the
 * key of the code and fitness caches. */
#ifndef JS_RULE_PROGRAM_H
#define JS_RULE_PROGRAM_H

#include "rule/input.h"
#include "rule/rule.h"
#include "rule/terminal.h"

/* No padding, so that steps compare as bytes. */
typedef struct {
    uint16_t op;                      /* a js_op; never JS_OP_POW */
    uint16_t input;                   /* a js_input, or a terminal */
    uint32_t arguments[JS_MAX_ARITY]; /* earlier steps */
    double constant;
} js_step;

/* Owns its steps. */
typedef struct js_program {
    js_rule_kind kind;
    js_input_set inputs;       /* that it reads */
    js_terminal_set terminals; /* likewise; only a program on terminals has any */
    size_t length;
    js_step *steps;
} js_program;

/* The program is right for shops where no operation has more than `flexibility` candidates.
 * The lower that is, the fewer machines WINQ has to look at. */
bool js_program_create(js_program *program, const js_rule *rule, size_t flexibility,
                       js_error *error);

/* Leaves terminals as they are, for code that is handed their values. No engine runs this. */
bool js_program_on_terminals(js_program *program, const js_rule *rule, js_error *error);

/* Works out a set of terminals, in a shop of any flexibility, and says which step is each one. */
bool js_program_of_terminals(js_program *program, js_rule_kind kind, js_terminal_set terminals,
                             uint32_t steps[JS_TERMINAL_COUNT], js_error *error);

void js_program_destroy(js_program *program);

#endif

/* The same rules as every kind of code. */
#ifndef JS_BENCH_CODE_VARIANTS_H
#define JS_BENCH_CODE_VARIANTS_H

#include "eval/code_cache.h"
#include "jit/jit.h"
#include "rule/interpret.h"

typedef enum {
    JS_RIVAL_INTERP,
    JS_RIVAL_QUICK,
    JS_RIVAL_OPTIMISED,
    JS_RIVAL_AHEAD,
    JS_RIVAL_COUNT
} js_rival;

/* Rule i is the rule of kind i % 2 in policy i / 2. */
typedef struct {
    size_t rival_count; /* JS_RIVAL_AHEAD is left out when there is no compiler */
    size_t rule_count;
    js_chooser *choosers[JS_RIVAL_COUNT];
    double compile_seconds[JS_RIVAL_COUNT]; /* for all the rules, from their programs */

    js_program *programs;
    js_bytecode **bytecodes;
    js_jit *jit;
    js_jit_batch *batches[JS_JIT_LEVEL_COUNT];
    void *library;
} js_rivals;

/* `compiler` may be NULL. Destroy the rivals afterwards, also on failure. */
bool js_rivals_create(js_rivals *rivals, const js_policy *policies, size_t count,
                      size_t flexibility, const char *compiler, js_error *error);
void js_rivals_destroy(js_rivals *rivals);

/* Makes the interpreter's and the JIT's code anew, for fresh compile times. */
bool js_rivals_recompile(js_rivals *rivals, js_error *error);

js_policy_code js_rivals_policy(const js_rivals *rivals, js_rival rival, size_t policy);

#endif

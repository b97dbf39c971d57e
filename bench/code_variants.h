/* The same rules as every kind of code. */
#ifndef JS_BENCH_CODE_VARIANTS_H
#define JS_BENCH_CODE_VARIANTS_H

#include "eval/code_cache.h"
#include "jit/jit.h"
#include "rule/interpret.h"

typedef enum {
    JS_VARIANT_INTERP,
    JS_VARIANT_QUICK,
    JS_VARIANT_OPTIMISED,
    JS_VARIANT_VECTOR,
    JS_VARIANT_AHEAD,
    JS_VARIANT_COUNT
} js_variant;

/* Rule i is the rule of kind i % 2 in policy i / 2. */
typedef struct {
    size_t variant_count; /* JS_VARIANT_AHEAD is left out when there is no compiler */
    size_t rule_count;
    js_chooser *choosers[JS_VARIANT_COUNT];
    double compile_seconds[JS_VARIANT_COUNT]; /* for all the rules, from their programs */

    const js_policy *policies; /* borrowed */
    js_program *programs;
    js_bytecode **bytecodes;
    js_jit *jit;
    js_jit_batch *batches[JS_JIT_LEVEL_COUNT];
    void *library;
} js_variants;

/* `compiler` may be NULL. Destroy the variants afterwards, also on failure. */
bool js_variants_create(js_variants *variants, const js_policy *policies, size_t count,
                        size_t flexibility, const char *compiler, js_error *error);
void js_variants_destroy(js_variants *variants);

/* Makes the interpreter's and the JIT's code anew, for fresh compile times. */
bool js_variants_recompile(js_variants *variants, js_error *error);

js_policy_code js_variants_policy(const js_variants *variants, js_variant variant, size_t policy);

/* The code of `policy`, for a run with either routing. */
js_policy_code js_code_with_routing(js_policy_code code, const js_policy *policy,
                                    js_routing routing);

#endif

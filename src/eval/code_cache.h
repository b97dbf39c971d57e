/* Turns policies into code for one engine, and keeps that code while it is in use. Rules with the
 * same canonical program share it. */
#ifndef JS_EVAL_CODE_CACHE_H
#define JS_EVAL_CODE_CACHE_H

#include "base/stop.h"
#include "rule/compiler.h"

/* Indexed by js_rule_kind. Two rules with the same id make the same decisions; no id is 0. */
typedef struct {
    uint64_t ids[JS_RULE_KIND_COUNT];
    js_chooser choosers[JS_RULE_KIND_COUNT];
    js_routing routing;
    bool passes_over;
} js_policy_code;

typedef struct js_code_cache js_code_cache;

/* `flexibility` is the most candidates an operation will have. When it is 1, assignment rules are
 * never asked, and get no code. */
js_code_cache *js_code_cache_create(js_engine engine, size_t threads, size_t flexibility,
                                    js_error *error);
void js_code_cache_destroy(js_code_cache *cache);

/* For the loadings from now on. */
void js_code_cache_set_stop(js_code_cache *cache, js_stop stop);

/* Fills in one code for each policy, and frees the code of every rule that is not among them.
 * The codes are valid until the next call. `operations` is about how many each policy is going
 * to simulate, which decides whether optimising its code will pay. */
bool js_code_cache_load(js_code_cache *cache, const js_policy *policies, size_t count,
                        double operations, js_policy_code *codes, js_error *error);

/* The length of the queues so far decides whether vector code will pay. */
void js_code_cache_note_run(js_code_cache *cache, size_t operations, size_t rows);

/* For a user that gets its policies a few at a time. From now on, loading also keeps the code of
 * the rules that were loaded in this period or the one before. Periods count up from 1. */
void js_code_cache_keep_recent(js_code_cache *cache, size_t period);

typedef struct {
    size_t rules_held;
    size_t batches_held;
    size_t rules_compiled;  /* since creation, at any level; 0 for the interpreter */
    size_t rules_optimised; /* those of them above the quick level */
    double seconds_in_runs; /* of processor time, for compiling what long queues need */
} js_code_counts;

js_code_counts js_code_cache_counts(const js_code_cache *cache);

#endif

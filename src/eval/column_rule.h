/* A sequencing rule's code for long queues. Few rules meet one, and none can tell beforehand. So
 * all start in the interpreter, and a rule is compiled in the middle of a run once that will pay.
 */
#ifndef JS_EVAL_COLUMN_RULE_H
#define JS_EVAL_COLUMN_RULE_H

#include "rule/compiler.h"

#include <pthread.h>

typedef struct js_column_rule js_column_rule;

/* What the rules of one cache share. */
typedef struct {
    js_engine engine;
    pthread_mutex_t lock;
    js_jit *jit;    /* made on first use; its owner destroys it after the rules */
    double seconds; /* of processor time, so far */
    size_t loading; /* its number; the next two are of that */
    js_column_rule *last_loaded;
    size_t compiled;
} js_column_compiler;

/* Call before loading the rules of an evaluation, and before destroying any. */
void js_column_compiler_begin_loading(js_column_compiler *compiler);

/* Borrows the compiler. */
js_column_rule *js_column_rule_create(const js_program *program, js_column_compiler *compiler,
                                      js_error *error);
void js_column_rule_destroy(js_column_rule *rule);

/* NULL if the rule is too large for columns. `operations` is about how many it is going to
 * simulate. No thread may be using the rule meanwhile. */
const js_column_chooser *js_column_rule_load(js_column_rule *rule, double operations);

#endif

/* Compiles programs to native code for this machine's CPU, through LLVM's ORC JIT. */
#ifndef JS_JIT_JIT_H
#define JS_JIT_JIT_H

#include "base/text.h"
#include "rule/compiler.h"

extern const struct jitshop_engine js_llvm_engine;

#define JS_ENGINE_JIT (&js_llvm_engine)

js_jit *js_jit_create(js_error *error);

/* Destroy its batches first. */
void js_jit_destroy(js_jit *jit);

/* Fills in one chooser for each program, valid until the batch is destroyed. A batch has a fixed
 * cost of several programs, so compile many at once. */
js_jit_batch *js_jit_compile(js_jit *jit, const js_program *const *programs, size_t count,
                             js_jit_level level, js_chooser *choosers, js_error *error);
void js_jit_batch_destroy(js_jit_batch *batch);

js_jit_host js_jit_describe_host(void);

/* Appends the features that code may use on this CPU, each after a space. */
void js_jit_list_features(js_text *text);

#endif

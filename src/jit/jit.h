/* Compiles programs to native code for this machine's CPU, through LLVM's ORC JIT. */
#ifndef JS_JIT_JIT_H
#define JS_JIT_JIT_H

#include "rule/program.h"

typedef enum {
    JS_JIT_QUICK,     /* several times cheaper to compile */
    JS_JIT_OPTIMISED, /* faster to run */
    JS_JIT_LEVEL_COUNT
} js_jit_level;

/* One thread at a time may use a js_jit and its batches; the compiled code runs on any. */
typedef struct js_jit js_jit;

/* The code of programs that were compiled together. It is freed as a whole. */
typedef struct js_jit_batch js_jit_batch;

js_jit *js_jit_create(js_error *error);

/* Destroy its batches first. */
void js_jit_destroy(js_jit *jit);

/* Fills in one chooser for each program, valid until the batch is destroyed. A batch has a fixed
 * cost of several programs, so compile many at once. */
js_jit_batch *js_jit_compile(js_jit *jit, const js_program *const *programs, size_t count,
                             js_jit_level level, js_chooser *choosers, js_error *error);
void js_jit_batch_destroy(js_jit_batch *batch);

typedef struct {
    char llvm_version[32];
    char cpu[64];
} js_jit_host;

js_jit_host js_jit_describe_host(void);

#endif

/* What a compiler of programs offers. Its users reach it through this table only, so that they
 * link without LLVM. */
#ifndef JS_RULE_COMPILER_H
#define JS_RULE_COMPILER_H

#include "base/text.h"
#include "rule/interface.h"
#include "rule/program.h"

typedef enum {
    JS_JIT_QUICK,     /* several times cheaper to compile */
    JS_JIT_OPTIMISED, /* faster to run */
    JS_JIT_VECTOR,    /* the same, with a second loop that takes several rows at once */
    JS_JIT_COLUMNS,   /* for the `rest` of a split program, as a js_column_chooser calls it */
    JS_JIT_LEVEL_COUNT
} js_jit_level;

/* One thread at a time may use a js_jit and its batches; the compiled code runs on any. */
typedef struct js_jit js_jit;

/* The code of programs that were compiled together. It is freed as a whole. */
typedef struct js_jit_batch js_jit_batch;

typedef struct {
    char llvm_version[32];
    char cpu[64];
} js_jit_host;

/* The machine that an export is for. */
typedef struct {
    const char *triple;
    char cpu[64];
    bool is_host;       /* this machine's architecture */
    bool host_features; /* use all that this machine's CPU has */
} js_target;

typedef enum { JS_CODE_OBJECT, JS_CODE_IR, JS_CODE_ASSEMBLY } js_code_form;

/* jit/jit.h and jit/object.h describe the functions. */
struct jitshop_engine {
    const char *version; /* stays first: it may come from a library of another release */
    js_jit *(*create)(js_error *error);
    void (*destroy)(js_jit *jit);
    js_jit_batch *(*compile)(js_jit *jit, const js_program *const *programs, size_t count,
                             js_jit_level level, js_chooser *choosers, js_error *error);
    void (*destroy_batch)(js_jit_batch *batch);
    bool (*choose_target)(js_target *target, const char *architecture, const char *cpu,
                          js_error *error);
    bool (*compile_export)(const js_export_plan *plan, const js_target *target, js_code_form form,
                           js_text *code, js_error *error);
};

/* A compiler, or the interpreter. */
typedef const struct jitshop_engine *js_engine;

#define JS_ENGINE_INTERP ((js_engine)NULL)

static inline const char *js_engine_name(js_engine engine) {
    return engine ? "jit" : "interp";
}

#endif

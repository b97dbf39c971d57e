/* How rules are run. libjitshop interprets them, and needs no LLVM. libjitshop-jit adds a compiler,
 * which makes evaluation and training faster. The results are the same in every bit. */
#ifndef JITSHOP_ENGINE_H
#define JITSHOP_ENGINE_H

#include "jitshop/error.h"

typedef struct jitshop_engine jitshop_engine;

/* The only function in libjitshop-jit. Both libraries must be of one release. */
JITSHOP_API const jitshop_engine *jitshop_jit_engine(void);

/* Where a function takes these, NULL is the same as all zeros. */
typedef struct {
    const jitshop_engine *engine; /* NULL for the interpreter */
    size_t threads;               /* 0 for all cores */
    uint64_t seed; /* of generated jobs and of RND; 0 stands for 1. Training has its own */
} jitshop_options;

#endif

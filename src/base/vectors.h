/* The instruction sets that inner loops are compiled for. Each has all of the one before. */
#ifndef JS_BASE_VECTORS_H
#define JS_BASE_VECTORS_H

typedef enum { JS_PORTABLE_VECTORS, JS_AVX2, JS_AVX512 } js_vectors;

/* That this CPU has. */
static inline js_vectors js_widest_vectors(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        return __builtin_cpu_supports("avx512f") ? JS_AVX512 : JS_AVX2;
    }
#endif
    return JS_PORTABLE_VECTORS;
}

#endif

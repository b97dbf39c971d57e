/* Programs compiled ahead of time by a C compiler at -O3: the limit for generated code. */
#ifndef JS_BENCH_AHEAD_H
#define JS_BENCH_AHEAD_H

#include "rule/program.h"

/* `compiler` is a program's name or path; it never passes through a shell. */
bool js_compiler_works(const char *compiler);

/* Fills in one chooser for each program. Returns a library for dlclose, or NULL. */
void *js_compile_ahead(const char *compiler, const js_program *programs, size_t count,
                       js_chooser *choosers, js_error *error);

#endif

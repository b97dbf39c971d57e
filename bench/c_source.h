/* Programs as C, with the same loop that jit/emit.c builds. */
#ifndef JS_BENCH_C_SOURCE_H
#define JS_BENCH_C_SOURCE_H

#include "base/text.h"
#include "rule/program.h"

/* Appends a file that defines `choosers`, an array with a js_choose_fn for each program. */
void js_c_source_write(const js_program *programs, size_t count, js_text *text);

#endif

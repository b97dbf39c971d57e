/* A program to LLVM IR. */
#ifndef JS_JIT_EMIT_H
#define JS_JIT_EMIT_H

#include "rule/program.h"

#include <llvm-c/Types.h>

/* Adds the program's whole choose-the-best loop to the module, as a js_choose_fn. Only
 * sequencing rules use vectors. */
bool js_emit_chooser(LLVMModuleRef module, const char *name, const js_program *program,
                     bool with_vectors, js_error *error);

/* The same for the `rest` of a split program, on so many rows at once. */
bool js_emit_column_chooser(LLVMModuleRef module, const char *name, const js_program *rest,
                            unsigned lanes, js_error *error);

#endif

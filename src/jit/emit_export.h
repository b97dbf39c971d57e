/* An exported policy as LLVM IR. */
#ifndef JS_JIT_EMIT_EXPORT_H
#define JS_JIT_EMIT_EXPORT_H

#include "base/error.h"
#include "rule/interface.h"

#include <llvm-c/Types.h>

/* Adds all that rule/interface.h describes to an empty module. */
bool js_emit_export(LLVMModuleRef module, const js_export_plan *plan, js_error *error);

#endif

/* Compiles an exported policy for a machine that need not be this one. */
#ifndef JS_JIT_OBJECT_H
#define JS_JIT_OBJECT_H

#include "base/text.h"
#include "rule/compiler.h"

/* `architecture` is x86_64, aarch64, a Linux triple of those, or NULL for this machine's. `cpu` is
 * "native", one of a list that an error gives, or NULL for the architecture's baseline. */
bool js_target_choose(js_target *target, const char *architecture, const char *cpu,
                      js_error *error);

/* Appends the code, which is position-independent and calls nothing but exp. */
bool js_export_compile(const js_export_plan *plan, const js_target *target, js_code_form form,
                       js_text *code, js_error *error);

#endif

/* A program's arithmetic as LLVM IR. The JIT and exports both use it, so their priorities agree
 * in every bit: no instruction has fast-math flags. For use inside jit only. */
#ifndef JS_JIT_ARITHMETIC_H
#define JS_JIT_ARITHMETIC_H

#include "rule/program.h"

#include <llvm-c/Core.h>

typedef struct {
    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTypeRef byte, u32, u64, real, pointer;
    unsigned
        lanes; /* of each value in the program; `real` is a vector of them if there are several */
    bool exp_by_name; /* for code that a linker will see; otherwise it is called by address */
} js_ir;

/* Dispose of its builder afterwards. */
js_ir js_ir_begin(LLVMModuleRef module);

/* The same builder, for a program on that many rows at once. */
js_ir js_ir_with_lanes(js_ir ir, unsigned lanes);
/* A scalar in every lane. */
LLVMValueRef js_ir_splat(js_ir *ir, LLVMValueRef scalar);
LLVMValueRef js_ir_real(js_ir *ir, double value);

LLVMValueRef js_ir_whole(js_ir *ir, uint64_t value);
LLVMValueRef js_ir_offset(js_ir *ir, LLVMValueRef base, size_t bytes);
LLVMValueRef js_ir_load(js_ir *ir, LLVMTypeRef type, LLVMValueRef base, size_t offset);
LLVMValueRef js_ir_element(js_ir *ir, LLVMValueRef array, LLVMValueRef index, size_t item_size);
LLVMValueRef js_ir_phi(js_ir *ir, LLVMValueRef initial, LLVMBasicBlockRef entry);
LLVMValueRef js_ir_function(js_ir *ir, const char *name, LLVMTypeRef result, LLVMTypeRef *arguments,
                            unsigned count);

/* Adds a js_choose_fn, and leaves the builder at its start. */
enum { JS_ARGUMENT_ROWS, JS_ARGUMENT_COUNT, JS_ARGUMENT_NOW, JS_ARGUMENT_SHOP };
LLVMValueRef js_ir_begin_chooser(js_ir *ir, const char *name);

/* These take no branch. */
LLVMValueRef js_ir_choose_if(js_ir *ir, LLVMValueRef condition, LLVMValueRef yes, LLVMValueRef no);
LLVMValueRef js_ir_compare_and_choose(js_ir *ir, LLVMValueRef a, LLVMRealPredicate predicate,
                                      LLVMValueRef b, LLVMValueRef yes, LLVMValueRef no);
LLVMValueRef js_ir_max(js_ir *ir, LLVMValueRef a, LLVMValueRef b);

/* A constant or a function, given the values of the earlier steps. */
LLVMValueRef js_ir_step(js_ir *ir, const js_step *step, const LLVMValueRef *values);

#endif

#include "jit/arithmetic.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

js_ir js_ir_begin(LLVMModuleRef module) {
    LLVMContextRef context = LLVMGetModuleContext(module);
    return (js_ir){
        .context = context,
        .module = module,
        .builder = LLVMCreateBuilderInContext(context),
        .byte = LLVMInt8TypeInContext(context),
        .u32 = LLVMInt32TypeInContext(context),
        .u64 = LLVMInt64TypeInContext(context),
        .real = LLVMDoubleTypeInContext(context),
        .pointer = LLVMPointerTypeInContext(context, 0),
        .lanes = 1,
    };
}

js_ir js_ir_with_lanes(js_ir ir, unsigned lanes) {
    ir.real = LLVMVectorType(ir.real, lanes);
    ir.lanes = lanes;
    return ir;
}

LLVMValueRef js_ir_splat(js_ir *ir, LLVMValueRef scalar) {
    if (ir->lanes == 1) {
        return scalar;
    }
    LLVMValueRef unset = LLVMGetPoison(LLVMVectorType(LLVMTypeOf(scalar), ir->lanes));
    LLVMValueRef first = LLVMBuildInsertElement(ir->builder, unset, scalar, js_ir_whole(ir, 0), "");
    return LLVMBuildShuffleVector(ir->builder, first, unset,
                                  LLVMConstNull(LLVMVectorType(ir->u32, ir->lanes)), "");
}

LLVMValueRef js_ir_real(js_ir *ir, double value) {
    return js_ir_splat(ir, LLVMConstReal(LLVMDoubleTypeInContext(ir->context), value));
}

LLVMValueRef js_ir_function(js_ir *ir, const char *name, LLVMTypeRef result, LLVMTypeRef *arguments,
                            unsigned count) {
    static const char no_unwind[] = "nounwind"; /* saves an unwind table for each function */
    LLVMValueRef function =
        LLVMAddFunction(ir->module, name, LLVMFunctionType(result, arguments, count, false));
    unsigned kind = LLVMGetEnumAttributeKindForName(no_unwind, sizeof no_unwind - 1);
    LLVMAddAttributeAtIndex(function, (LLVMAttributeIndex)LLVMAttributeFunctionIndex,
                            LLVMCreateEnumAttribute(ir->context, kind, 0));
    return function;
}

LLVMValueRef js_ir_begin_chooser(js_ir *ir, const char *name) {
    LLVMTypeRef arguments[] = {ir->pointer, ir->u32, ir->real, ir->pointer, ir->pointer};
    LLVMValueRef function = js_ir_function(ir, name, ir->u32, arguments, JS_COUNT(arguments));
    LLVMPositionBuilderAtEnd(ir->builder, LLVMAppendBasicBlockInContext(ir->context, function, ""));
    return function;
}

LLVMValueRef js_ir_offset(js_ir *ir, LLVMValueRef base, size_t bytes) {
    LLVMValueRef index = js_ir_whole(ir, bytes);
    return LLVMBuildInBoundsGEP2(ir->builder, ir->byte, base, &index, 1, "");
}

LLVMValueRef js_ir_whole(js_ir *ir, uint64_t value) {
    return LLVMConstInt(ir->u64, value, false);
}

LLVMValueRef js_ir_load(js_ir *ir, LLVMTypeRef type, LLVMValueRef base, size_t offset) {
    LLVMValueRef address = offset > 0 ? js_ir_offset(ir, base, offset) : base;
    return LLVMBuildLoad2(ir->builder, type, address, "");
}

LLVMValueRef js_ir_element(js_ir *ir, LLVMValueRef array, LLVMValueRef index, size_t item_size) {
    LLVMValueRef wide = LLVMBuildZExt(ir->builder, index, ir->u64, "");
    return LLVMBuildInBoundsGEP2(ir->builder, LLVMArrayType2(ir->byte, item_size), array, &wide, 1,
                                 "");
}

/* The comparisons here are as good as random, so LLVM must not turn a select into a branch. */
LLVMValueRef js_ir_choose_if(js_ir *ir, LLVMValueRef condition, LLVMValueRef yes, LLVMValueRef no) {
    static const char hint[] = "unpredictable";
    LLVMValueRef select = LLVMBuildSelect(ir->builder, condition, yes, no, "");
    if (LLVMIsAInstruction(select)) {
        LLVMSetMetadata(
            select, LLVMGetMDKindIDInContext(ir->context, hint, sizeof hint - 1),
            LLVMMetadataAsValue(ir->context, LLVMMDNodeInContext2(ir->context, NULL, 0)));
    }
    return select;
}

/* `a predicate b ? yes : no`. Each select gets a comparison of its own, which is the only form
 * that LLVM's quick instruction selector keeps free of branches. */
LLVMValueRef js_ir_compare_and_choose(js_ir *ir, LLVMValueRef a, LLVMRealPredicate predicate,
                                      LLVMValueRef b, LLVMValueRef yes, LLVMValueRef no) {
    return js_ir_choose_if(ir, LLVMBuildFCmp(ir->builder, predicate, a, b, ""), yes, no);
}

LLVMValueRef js_ir_max(js_ir *ir, LLVMValueRef a, LLVMValueRef b) {
    return js_ir_compare_and_choose(ir, a, LLVMRealOGT, b, a, b);
}

static LLVMValueRef call(js_ir *ir, LLVMValueRef callee, LLVMValueRef argument) {
    LLVMTypeRef real = LLVMTypeOf(argument);
    LLVMTypeRef type = LLVMFunctionType(real, &real, 1, false);
    return LLVMBuildCall2(ir->builder, type, callee, &argument, 1, "");
}

static LLVMValueRef call_intrinsic(js_ir *ir, const char *name, LLVMValueRef argument) {
    unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
    return call(ir, LLVMGetIntrinsicDeclaration(ir->module, id, &ir->real, 1), argument);
}

static LLVMValueRef exp_function(js_ir *ir) {
    if (!ir->exp_by_name) {
        /* The very function that the interpreter calls. */
        return LLVMConstIntToPtr(js_ir_whole(ir, (uintptr_t)exp), ir->pointer);
    }
    LLVMValueRef declared = LLVMGetNamedFunction(ir->module, "exp");
    return declared ? declared : js_ir_function(ir, "exp", ir->real, &ir->real, 1);
}

/* Lane by lane: a vector library would round differently. */
static LLVMValueRef call_exp(js_ir *ir, LLVMValueRef argument) {
    if (ir->lanes == 1) {
        return call(ir, exp_function(ir), argument);
    }
    LLVMValueRef result = argument;
    for (unsigned lane = 0; lane < ir->lanes; lane++) {
        LLVMValueRef index = js_ir_whole(ir, lane);
        LLVMValueRef one =
            call(ir, exp_function(ir), LLVMBuildExtractElement(ir->builder, argument, index, ""));
        result = LLVMBuildInsertElement(ir->builder, result, one, index, "");
    }
    return result;
}

LLVMValueRef js_ir_step(js_ir *ir, const js_step *step, const LLVMValueRef *values) {
    LLVMValueRef a = values[step->arguments[0]];
    LLVMValueRef b = values[step->arguments[1]];
    LLVMValueRef zero = js_ir_real(ir, 0);
    switch (step->op) {
    case JS_OP_CONSTANT:
        return js_ir_real(ir, step->constant);
    case JS_OP_ADD:
        return LLVMBuildFAdd(ir->builder, a, b, "");
    case JS_OP_SUB:
        return LLVMBuildFSub(ir->builder, a, b, "");
    case JS_OP_MUL:
        return LLVMBuildFMul(ir->builder, a, b, "");
    case JS_OP_DIV:
        return js_ir_compare_and_choose(ir, b, LLVMRealOEQ, zero, js_ir_real(ir, 1),
                                        LLVMBuildFDiv(ir->builder, a, b, ""));
    case JS_OP_MAX:
        return js_ir_max(ir, a, b);
    case JS_OP_MIN:
        return js_ir_compare_and_choose(ir, a, LLVMRealOLT, b, a, b);
    case JS_OP_NEG:
        return LLVMBuildFNeg(ir->builder, a, "");
    case JS_OP_ABS:
        return call_intrinsic(ir, "llvm.fabs", a);
    case JS_OP_SQRT:
        return call_intrinsic(ir, "llvm.sqrt", call_intrinsic(ir, "llvm.fabs", a));
    case JS_OP_EXP:
        return call_exp(ir, a);
    default:
        return js_ir_compare_and_choose(ir, a, LLVMRealOGT, zero, b, values[step->arguments[2]]);
    }
}

LLVMValueRef js_ir_phi(js_ir *ir, LLVMValueRef initial, LLVMBasicBlockRef entry) {
    LLVMValueRef phi = LLVMBuildPhi(ir->builder, LLVMTypeOf(initial), "");
    LLVMAddIncoming(phi, &initial, &entry, 1);
    return phi;
}

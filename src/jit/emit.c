/* The function has three blocks and no branch but the loop's own. For sequencing:
 *
 *   do {
 *       priority = <the program>;
 *       if (priority >= best) choice = min(choice, row->ticket);
 *       if (priority > best) choice = row->ticket, best = priority;
 *   } while (++row != end);
 *   return (uint32_t)choice;
 *
 * No instruction has fast-math flags, so LLVM may not change any bit of a priority. */
#include "jit/emit.h"

#include "base/memory.h"

#include <llvm-c/Core.h>
#include <math.h>
#include <string.h>

enum { ARGUMENT_ROWS, ARGUMENT_COUNT, ARGUMENT_NOW, ARGUMENT_SHOP, ARGUMENT_CONTEXT, ARGUMENTS };

typedef struct {
    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTypeRef byte, u32, u64, real, pointer;
    LLVMValueRef function;
    LLVMValueRef machines; /* the shop's arrays, loaded before the loop */
    LLVMValueRef free_at;
    LLVMValueRef row;
    LLVMValueRef record; /* the row's operation or machine, once something has needed it */
} emitter;

static LLVMValueRef offset_pointer(emitter *e, LLVMValueRef base, LLVMValueRef bytes) {
    return LLVMBuildInBoundsGEP2(e->builder, e->byte, base, &bytes, 1, "");
}

static LLVMValueRef whole(emitter *e, uint64_t value) {
    return LLVMConstInt(e->u64, value, false);
}

static LLVMValueRef load_field(emitter *e, LLVMTypeRef type, LLVMValueRef base, size_t offset) {
    LLVMValueRef address = offset > 0 ? offset_pointer(e, base, whole(e, offset)) : base;
    return LLVMBuildLoad2(e->builder, type, address, "");
}

static LLVMValueRef element(emitter *e, LLVMValueRef array, LLVMValueRef index, size_t item_size) {
    LLVMValueRef wide = LLVMBuildZExt(e->builder, index, e->u64, "");
    return LLVMBuildInBoundsGEP2(e->builder, LLVMArrayType2(e->byte, item_size), array, &wide, 1,
                                 "");
}

static LLVMValueRef input_base(emitter *e, js_input_source source) {
    if (source == JS_FROM_SHOP) {
        return LLVMGetParam(e->function, ARGUMENT_SHOP);
    }
    if (source == JS_FROM_ROW) {
        return e->row;
    }
    if (!e->record && source == JS_FROM_OPERATION) {
        e->record = load_field(e, e->pointer, e->row, offsetof(js_waiting, operation));
    } else if (!e->record) {
        LLVMValueRef number = load_field(e, e->u32, e->row, offsetof(js_candidate, machine));
        e->record = element(e, e->machines, number, sizeof(js_machine));
    }
    return e->record;
}

static LLVMValueRef emit_input(emitter *e, const js_input_info *input) {
    if (input->source == JS_FROM_CLOCK) {
        return LLVMGetParam(e->function, ARGUMENT_NOW);
    }
    LLVMValueRef base = input_base(e, input->source);
    if (input->type == JS_FIELD_DOUBLE) {
        return load_field(e, e->real, base, input->offset);
    }
    LLVMTypeRef type = input->type == JS_FIELD_U16 ? LLVMInt16TypeInContext(e->context) : e->u32;
    LLVMValueRef number = load_field(e, type, base, input->offset);
    if (input->as_free_at) {
        return load_field(e, e->real, element(e, e->free_at, number, sizeof(double)), 0);
    }
    return LLVMBuildSIToFP(e->builder, LLVMBuildZExt(e->builder, number, e->u64, ""), e->real, "");
}

/* The comparisons here are as good as random, so LLVM must not turn a select into a branch. */
static LLVMValueRef choose_if(emitter *e, LLVMValueRef condition, LLVMValueRef yes,
                              LLVMValueRef no) {
    static const char hint[] = "unpredictable";
    LLVMValueRef select = LLVMBuildSelect(e->builder, condition, yes, no, "");
    if (LLVMIsAInstruction(select)) {
        LLVMSetMetadata(select, LLVMGetMDKindIDInContext(e->context, hint, sizeof hint - 1),
                        LLVMMetadataAsValue(e->context, LLVMMDNodeInContext2(e->context, NULL, 0)));
    }
    return select;
}

/* `a predicate b ? yes : no`. Each select gets a comparison of its own, which is the only form
 * that LLVM's quick instruction selector keeps free of branches. */
static LLVMValueRef compare_and_choose(emitter *e, LLVMValueRef a, LLVMRealPredicate predicate,
                                       LLVMValueRef b, LLVMValueRef yes, LLVMValueRef no) {
    return choose_if(e, LLVMBuildFCmp(e->builder, predicate, a, b, ""), yes, no);
}

static LLVMValueRef emit_max(emitter *e, LLVMValueRef a, LLVMValueRef b) {
    return compare_and_choose(e, a, LLVMRealOGT, b, a, b);
}

static LLVMValueRef call(emitter *e, LLVMValueRef callee, LLVMValueRef argument) {
    LLVMTypeRef type = LLVMFunctionType(e->real, &e->real, 1, false);
    return LLVMBuildCall2(e->builder, type, callee, &argument, 1, "");
}

static LLVMValueRef call_intrinsic(emitter *e, const char *name, LLVMValueRef argument) {
    unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
    return call(e, LLVMGetIntrinsicDeclaration(e->module, id, &e->real, 1), argument);
}

static LLVMValueRef emit_step(emitter *e, const js_step *step, const LLVMValueRef *values) {
    LLVMValueRef a = values[step->arguments[0]];
    LLVMValueRef b = values[step->arguments[1]];
    LLVMValueRef zero = LLVMConstReal(e->real, 0);
    switch (step->op) {
    case JS_OP_CONSTANT:
        return LLVMConstReal(e->real, step->constant);
    case JS_OP_INPUT:
        return emit_input(e, &js_inputs[step->input]);
    case JS_OP_ADD:
        return LLVMBuildFAdd(e->builder, a, b, "");
    case JS_OP_SUB:
        return LLVMBuildFSub(e->builder, a, b, "");
    case JS_OP_MUL:
        return LLVMBuildFMul(e->builder, a, b, "");
    case JS_OP_DIV:
        return compare_and_choose(e, b, LLVMRealOEQ, zero, LLVMConstReal(e->real, 1),
                                  LLVMBuildFDiv(e->builder, a, b, ""));
    case JS_OP_MAX:
        return emit_max(e, a, b);
    case JS_OP_MIN:
        return compare_and_choose(e, a, LLVMRealOLT, b, a, b);
    case JS_OP_NEG:
        return LLVMBuildFNeg(e->builder, a, "");
    case JS_OP_ABS:
        return call_intrinsic(e, "llvm.fabs", a);
    case JS_OP_SQRT:
        return call_intrinsic(e, "llvm.sqrt", call_intrinsic(e, "llvm.fabs", a));
    case JS_OP_EXP:
        /* By address: the very function that the interpreter calls. */
        return call(e, LLVMConstIntToPtr(whole(e, (uintptr_t)exp), e->pointer), a);
    default:
        return compare_and_choose(e, a, LLVMRealOGT, zero, b, values[step->arguments[2]]);
    }
}

static LLVMValueRef emit_ticket_choice(emitter *e, LLVMValueRef priority, LLVMValueRef best,
                                       LLVMValueRef choice) {
    /* A NaN has to tie with minus infinity, not merely lose. */
    priority = emit_max(e, priority, LLVMConstReal(e->real, -INFINITY));
    LLVMValueRef ticket = load_field(e, e->u64, e->row, offsetof(js_waiting, ticket));
    LLVMValueRef lower =
        choose_if(e, LLVMBuildICmp(e->builder, LLVMIntULT, ticket, choice, ""), ticket, choice);
    choice = compare_and_choose(e, priority, LLVMRealOGE, best, lower, choice);
    return compare_and_choose(e, priority, LLVMRealOGT, best, ticket, choice);
}

static LLVMValueRef start_phi(emitter *e, LLVMValueRef initial, LLVMBasicBlockRef entry) {
    LLVMValueRef phi = LLVMBuildPhi(e->builder, LLVMTypeOf(initial), "");
    LLVMAddIncoming(phi, &initial, &entry, 1);
    return phi;
}

static void load_shop_arrays(emitter *e, const js_program *program) {
    LLVMValueRef shop = LLVMGetParam(e->function, ARGUMENT_SHOP);
    for (size_t i = 0; i < JS_INPUT_COUNT; i++) {
        if (!(program->inputs & JS_INPUT_BIT(i))) {
            continue;
        }
        if (js_inputs[i].as_free_at && !e->free_at) {
            e->free_at = load_field(e, e->pointer, shop, offsetof(js_shop_view, free_at));
        }
        if (js_inputs[i].source == JS_FROM_MACHINE && !e->machines) {
            e->machines = load_field(e, e->pointer, shop, offsetof(js_shop_view, machines));
        }
    }
}

/* For assignment the choice is a row's address, and the first of equals wins unaided. */
static LLVMValueRef place_of_candidate(emitter *e, LLVMValueRef choice, LLVMValueRef rows) {
    _Static_assert(sizeof(js_candidate) == 1 << 4, "the shift below");
    LLVMValueRef bytes = LLVMBuildSub(e->builder, LLVMBuildPtrToInt(e->builder, choice, e->u64, ""),
                                      LLVMBuildPtrToInt(e->builder, rows, e->u64, ""), "");
    return LLVMBuildLShr(e->builder, bytes, whole(e, 4), "");
}

static void emit_body(emitter *e, const js_program *program, LLVMValueRef *values) {
    bool sequencing = program->kind == JS_JSR;
    size_t row_size = sequencing ? sizeof(js_waiting) : sizeof(js_candidate);
    LLVMBasicBlockRef entry = LLVMAppendBasicBlockInContext(e->context, e->function, "");
    LLVMBasicBlockRef loop = LLVMAppendBasicBlockInContext(e->context, e->function, "");
    LLVMBasicBlockRef done = LLVMAppendBasicBlockInContext(e->context, e->function, "");

    LLVMPositionBuilderAtEnd(e->builder, entry);
    LLVMValueRef rows = LLVMGetParam(e->function, ARGUMENT_ROWS);
    LLVMValueRef end = element(e, rows, LLVMGetParam(e->function, ARGUMENT_COUNT), row_size);
    load_shop_arrays(e, program);
    LLVMBuildBr(e->builder, loop);

    LLVMPositionBuilderAtEnd(e->builder, loop);
    e->row = start_phi(e, rows, entry);
    LLVMValueRef best = start_phi(e, LLVMConstReal(e->real, -INFINITY), entry);
    LLVMValueRef choice = start_phi(e, sequencing ? whole(e, UINT64_MAX) : rows, entry);
    for (size_t i = 0; i < program->length; i++) {
        values[i] = emit_step(e, &program->steps[i], values);
    }
    LLVMValueRef priority = values[program->length - 1];
    LLVMValueRef next_choice =
        sequencing ? emit_ticket_choice(e, priority, best, choice)
                   : compare_and_choose(e, priority, LLVMRealOGT, best, e->row, choice);
    LLVMValueRef next_best = emit_max(e, priority, best);
    LLVMValueRef next_row = offset_pointer(e, e->row, whole(e, row_size));
    LLVMAddIncoming(e->row, &next_row, &loop, 1);
    LLVMAddIncoming(best, &next_best, &loop, 1);
    LLVMAddIncoming(choice, &next_choice, &loop, 1);
    LLVMBuildCondBr(e->builder, LLVMBuildICmp(e->builder, LLVMIntNE, next_row, end, ""), loop,
                    done);

    LLVMPositionBuilderAtEnd(e->builder, done);
    LLVMValueRef place = sequencing ? next_choice : place_of_candidate(e, next_choice, rows);
    LLVMBuildRet(e->builder, LLVMBuildTrunc(e->builder, place, e->u32, ""));
}

static void declare_function(emitter *e, const char *name) {
    static const char no_unwind[] = "nounwind"; /* saves an unwind table for each function */
    LLVMTypeRef arguments[ARGUMENTS] = {e->pointer, e->u32, e->real, e->pointer, e->pointer};
    e->function =
        LLVMAddFunction(e->module, name, LLVMFunctionType(e->u32, arguments, ARGUMENTS, false));
    unsigned kind = LLVMGetEnumAttributeKindForName(no_unwind, sizeof no_unwind - 1);
    LLVMAddAttributeAtIndex(e->function, (LLVMAttributeIndex)LLVMAttributeFunctionIndex,
                            LLVMCreateEnumAttribute(e->context, kind, 0));
}

bool js_emit_chooser(LLVMModuleRef module, const char *name, const js_program *program,
                     js_error *error) {
    LLVMValueRef *values = (LLVMValueRef *)js_array(program->length, sizeof(LLVMValueRef));
    if (!values) {
        return js_out_of_memory(error);
    }
    LLVMContextRef context = LLVMGetModuleContext(module);
    emitter e = {
        .context = context,
        .module = module,
        .builder = LLVMCreateBuilderInContext(context),
        .byte = LLVMInt8TypeInContext(context),
        .u32 = LLVMInt32TypeInContext(context),
        .u64 = LLVMInt64TypeInContext(context),
        .real = LLVMDoubleTypeInContext(context),
        .pointer = LLVMPointerTypeInContext(context, 0),
    };
    declare_function(&e, name);
    emit_body(&e, program, values);
    LLVMDisposeBuilder(e.builder);
    free((void *)values);
    return true;
}

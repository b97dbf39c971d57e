/* Functions are internal, and get their public names as aliases. That way the description points
 * to this file's own code, even in a process that has another policy with the same prefix. */
#include "jit/emit_export.h"

#include "base/memory.h"
#include "jit/arithmetic.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    js_ir ir;
    const js_export_plan *plan;
    LLVMValueRef *values; /* room for either program's steps */
} exporter;

static LLVMValueRef publish(exporter *e, LLVMValueRef function, const char *name) {
    return LLVMAddAlias2(e->ir.module, LLVMGlobalGetValueType(function), 0, function, name);
}

/* Both leave the builder in the function's first block. */
static LLVMValueRef begin_internal(exporter *e, const char *name, LLVMTypeRef result,
                                   unsigned argument_count) {
    LLVMTypeRef arguments[] = {e->ir.pointer, e->ir.u64};
    LLVMValueRef function = js_ir_function(&e->ir, name, result, arguments, argument_count);
    LLVMSetLinkage(function, LLVMInternalLinkage);
    LLVMPositionBuilderAtEnd(e->ir.builder,
                             LLVMAppendBasicBlockInContext(e->ir.context, function, "entry"));
    return function;
}

static LLVMValueRef begin_function(exporter *e, const char *stem, const char *ending,
                                   LLVMTypeRef result, unsigned argument_count) {
    char name[128];
    int own = snprintf(name, sizeof name, "%s_", e->plan->prefix);
    snprintf(name + own, sizeof name - (size_t)own, "%s%s", stem, ending);
    LLVMValueRef function = begin_internal(e, name + own, result, argument_count);
    publish(e, function, name);
    return function;
}

static LLVMValueRef call_intrinsic(js_ir *ir, const char *name, LLVMValueRef argument) {
    LLVMValueRef callee =
        LLVMGetIntrinsicDeclaration(ir->module, LLVMLookupIntrinsicID(name, strlen(name)), NULL, 0);
    return LLVMBuildCall2(ir->builder, LLVMGlobalGetValueType(callee), callee, &argument,
                          argument ? 1 : 0, "");
}

/* Calls `body` with the processor's default arithmetic: no traps, and rounding to nearest. The
 * caller's control register comes back afterwards. */
static LLVMValueRef call_with_plain_arithmetic(js_ir *ir, LLVMValueRef body,
                                               LLVMValueRef *arguments) {
    enum { PLAIN_MXCSR = 0x1F80, MXCSR_FLAGS = 0x3F };
    LLVMBuilderRef b = ir->builder;
    bool is_x86 = strncmp(LLVMGetTarget(ir->module), "x86", 3) == 0;
    const char *write = is_x86 ? "llvm.x86.sse.ldmxcsr" : "llvm.aarch64.set.fpcr";
    LLVMValueRef saved = is_x86 ? LLVMBuildAlloca(b, ir->u32, "saved")
                                : call_intrinsic(ir, "llvm.aarch64.get.fpcr", NULL);
    LLVMValueRef plain = is_x86 ? LLVMBuildAlloca(b, ir->u32, "plain") : js_ir_whole(ir, 0);
    if (is_x86) { /* loading the value that it has already is much the cheapest */
        call_intrinsic(ir, "llvm.x86.sse.stmxcsr", saved);
        LLVMValueRef flags = LLVMBuildAnd(b, js_ir_load(ir, ir->u32, saved, 0),
                                          LLVMConstInt(ir->u32, MXCSR_FLAGS, false), "");
        LLVMBuildStore(b, LLVMBuildOr(b, flags, LLVMConstInt(ir->u32, PLAIN_MXCSR, false), ""),
                       plain);
    }
    call_intrinsic(ir, write, plain);
    LLVMValueRef result =
        LLVMBuildCall2(b, LLVMGlobalGetValueType(body), body, arguments, LLVMCountParams(body), "");
    call_intrinsic(ir, write, saved);
    return result;
}

static LLVMValueRef emit_entry(exporter *e, LLVMValueRef body, const char *stem,
                               const char *ending) {
    LLVMValueRef function = begin_function(
        e, stem, ending, LLVMGetReturnType(LLVMGlobalGetValueType(body)), LLVMCountParams(body));
    LLVMValueRef arguments[2];
    LLVMGetParams(function, arguments);
    LLVMBuildRet(e->ir.builder, call_with_plain_arithmetic(&e->ir, body, arguments));
    return function;
}

static LLVMValueRef load_slot(js_ir *ir, LLVMValueRef row, size_t slot, const char *name) {
    LLVMValueRef value = js_ir_load(ir, ir->real, row, slot * sizeof(double));
    LLVMSetValueName2(value, name, strlen(name));
    return value;
}

static LLVMValueRef emit_formula(exporter *e, const js_program *program, LLVMValueRef row) {
    for (size_t i = 0; i < program->length; i++) {
        const js_step *step = &program->steps[i];
        e->values[i] =
            step->op == JS_OP_TERMINAL
                ? load_slot(&e->ir, row, e->plan->layouts[program->kind].slots[step->input],
                            js_terminals[step->input].name)
                : js_ir_step(&e->ir, step, e->values);
    }
    return e->values[program->length - 1];
}

static LLVMValueRef emit_priority(exporter *e, const js_program *program) {
    LLVMValueRef function = begin_internal(e, "formula", e->ir.real, 1);
    LLVMBuildRet(e->ir.builder, emit_formula(e, program, LLVMGetParam(function, 0)));
    return emit_entry(e, function, js_export_noun(e->plan->version, program->kind), "_priority");
}

/* The loop that export/c_file.c spells out. */
static LLVMValueRef emit_best(exporter *e, const js_program *program) {
    js_ir *ir = &e->ir;
    LLVMBuilderRef b = ir->builder;
    LLVMValueRef function = begin_internal(e, "search", ir->u64, 2);
    LLVMBasicBlockRef entry = LLVMGetInsertBlock(b);
    LLVMBasicBlockRef loop = LLVMAppendBasicBlockInContext(ir->context, function, "loop");
    LLVMBasicBlockRef done = LLVMAppendBasicBlockInContext(ir->context, function, "done");
    LLVMValueRef count = LLVMGetParam(function, 1);
    LLVMValueRef zero = js_ir_whole(ir, 0);
    LLVMValueRef lowest = LLVMConstReal(ir->real, -INFINITY);
    LLVMBuildCondBr(b, LLVMBuildICmp(b, LLVMIntEQ, count, zero, "empty"), done, loop);

    LLVMPositionBuilderAtEnd(b, loop);
    enum { PLACE, CHOICE, BEST, BEST_ORDER, CARRIED };
    LLVMValueRef before[CARRIED];
    before[PLACE] = js_ir_phi(ir, zero, entry);
    before[CHOICE] = js_ir_phi(ir, zero, entry);
    before[BEST] = js_ir_phi(ir, lowest, entry);
    before[BEST_ORDER] = js_ir_phi(ir, LLVMConstReal(ir->real, INFINITY), entry);
    LLVMValueRef row = js_ir_element(ir, LLVMGetParam(function, 0), before[PLACE],
                                     e->plan->layouts[program->kind].length * sizeof(double));
    LLVMValueRef priority = js_ir_max(ir, emit_formula(e, program, row), lowest);
    LLVMValueRef order = load_slot(ir, row, JS_SLOT_ORDER, "order");
    LLVMValueRef tied = LLVMBuildFCmp(b, LLVMRealOEQ, priority, before[BEST], "tied");
    LLVMValueRef earlier = LLVMBuildFCmp(b, LLVMRealOLT, order, before[BEST_ORDER], "earlier");
    LLVMValueRef higher = LLVMBuildFCmp(b, LLVMRealOGT, priority, before[BEST], "higher");
    LLVMValueRef wins = LLVMBuildOr(b, higher, LLVMBuildAnd(b, tied, earlier, ""), "wins");
    LLVMValueRef after[CARRIED];
    after[PLACE] = LLVMBuildAdd(b, before[PLACE], js_ir_whole(ir, 1), "next");
    after[CHOICE] = js_ir_choose_if(ir, wins, before[PLACE], before[CHOICE]);
    after[BEST] = js_ir_max(ir, priority, before[BEST]);
    after[BEST_ORDER] = js_ir_choose_if(ir, wins, order, before[BEST_ORDER]);
    for (size_t i = 0; i < CARRIED; i++) {
        LLVMAddIncoming(before[i], &after[i], &loop, 1);
    }
    LLVMBuildCondBr(b, LLVMBuildICmp(b, LLVMIntEQ, after[PLACE], count, "last"), done, loop);

    LLVMPositionBuilderAtEnd(b, done);
    LLVMValueRef choice = js_ir_phi(ir, zero, entry);
    LLVMAddIncoming(choice, &after[CHOICE], &loop, 1);
    LLVMBuildRet(b, choice);
    return emit_entry(e, function, "best_", js_export_noun(e->plan->version, program->kind));
}

static LLVMValueRef add_constant(js_ir *ir, LLVMValueRef value, const char *name) {
    LLVMValueRef global = LLVMAddGlobal(ir->module, LLVMTypeOf(value), name);
    LLVMSetInitializer(global, value);
    LLVMSetGlobalConstant(global, true);
    LLVMSetLinkage(global, LLVMPrivateLinkage);
    return global;
}

static LLVMValueRef add_text(js_ir *ir, const char *text) {
    return add_constant(ir, LLVMConstStringInContext2(ir->context, text, strlen(text), false),
                        "text");
}

static void emit_description(exporter *e) {
    js_ir *ir = &e->ir;
    bool has_rows = js_names_its_rows(e->plan->version);
    LLVMValueRef none = LLVMConstNull(ir->pointer);
    LLVMValueRef fields[2 + JS_ABOUT_COUNT + (2 + 4) * JS_RULE_KIND_COUNT];
    unsigned count = 0;
    fields[count++] = js_ir_whole(ir, e->plan->version);
    for (size_t i = 0; i < JS_ABOUT_COUNT; i++) {
        fields[count++] = add_text(ir, e->plan->about[i]);
    }
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        fields[count++] = has_rows ? none : emit_priority(e, &e->plan->programs[kind]);
        fields[count++] = has_rows ? none : emit_best(e, &e->plan->programs[kind]);
    }
    fields[count++] = add_text(ir, e->plan->routing);
    for (size_t kind = 0; has_rows && kind < JS_RULE_KIND_COUNT; kind++) {
        fields[count++] = add_text(ir, e->plan->row_names[kind]);
        fields[count++] = js_ir_whole(ir, e->plan->layouts[kind].length);
        fields[count++] = emit_priority(e, &e->plan->programs[kind]);
        fields[count++] = emit_best(e, &e->plan->programs[kind]);
    }
    LLVMValueRef description =
        add_constant(ir, LLVMConstStructInContext(ir->context, fields, count, false), "about");
    LLVMValueRef describe = begin_function(e, "describe", "", ir->pointer, 0);
    LLVMBuildRet(ir->builder, description);
    /* Weak, so that several exports link into one program. */
    LLVMSetLinkage(publish(e, describe, JS_EXPORT_ENTRY), LLVMWeakAnyLinkage);
}

bool js_emit_export(LLVMModuleRef module, const js_export_plan *plan, js_error *error) {
    size_t steps = js_max_size(plan->programs[JS_JSR].length, plan->programs[JS_MAR].length);
    LLVMValueRef *values = (LLVMValueRef *)js_array(steps, sizeof(LLVMValueRef));
    if (!values) {
        return js_out_of_memory(error);
    }
    exporter e = {js_ir_begin(module), plan, values};
    e.ir.exp_by_name = true;
    emit_description(&e);
    LLVMDisposeBuilder(e.ir.builder);
    free((void *)values);
    return true;
}

/* One loop with no branch but its own. It starts at the queue's end, so that only its first turn
 * has lanes to leave out. */
#include "jit/emit.h"

#include "base/memory.h"
#include "jit/best_lanes.h"
#include "rule/split.h"

#include <math.h>

/* What a step needs that is the same in every turn: a column's address, or an input's value. */
static LLVMValueRef emit_before_loop(js_ir *ir, js_ir *wide, LLVMValueRef function,
                                     const js_step *step) {
    if (step->op == JS_OP_TERMINAL) {
        return js_ir_load(ir, ir->pointer, LLVMGetParam(function, JS_ARGUMENT_ROWS),
                          step->input * sizeof(double *));
    }
    if (step->op != JS_OP_INPUT) {
        return NULL;
    }
    return js_ir_splat(wide,
                       step->input == JS_INPUT_NOW
                           ? LLVMGetParam(function, JS_ARGUMENT_NOW)
                           : js_ir_load(ir, ir->real, LLVMGetParam(function, JS_ARGUMENT_SHOP),
                                        js_inputs[step->input].offset));
}

static LLVMValueRef load_rows(js_ir *wide, LLVMValueRef column, LLVMValueRef first) {
    return js_ir_load(wide, wide->real, js_ir_element(wide, column, first, sizeof(double)), 0);
}

/* All bits in the lanes after this one, and none in the others. */
static LLVMValueRef lanes_after(js_ir *wide, LLVMValueRef last_lane) {
    LLVMValueRef lanes[JS_MOST_LANES];
    for (unsigned lane = 0; lane < wide->lanes; lane++) {
        lanes[lane] = js_ir_whole(wide, lane);
    }
    LLVMValueRef numbers = LLVMConstVector(lanes, wide->lanes);
    LLVMValueRef is_after =
        LLVMBuildICmp(wide->builder, LLVMIntSGT, numbers, js_ir_splat(wide, last_lane), "");
    return LLVMBuildSExt(wide->builder, is_after, LLVMTypeOf(numbers), "");
}

/* A row's NaN has to tie with minus infinity. The lanes past the end become NaN, and so lose. */
static LLVMValueRef comparable(js_ir *wide, LLVMValueRef priority, LLVMValueRef past_end) {
    priority = js_ir_max(wide, priority, js_ir_real(wide, -INFINITY));
    LLVMValueRef bits = LLVMBuildBitCast(wide->builder, priority, LLVMTypeOf(past_end), "");
    return LLVMBuildBitCast(wide->builder, LLVMBuildOr(wide->builder, bits, past_end, ""),
                            wide->real, "");
}

static void emit_loop(js_ir *ir, LLVMValueRef function, const js_program *rest, unsigned lanes,
                      LLVMValueRef *values) {
    js_ir wide = js_ir_with_lanes(*ir, lanes);
    LLVMBuilderRef builder = ir->builder;
    LLVMBasicBlockRef entry = LLVMGetInsertBlock(builder);
    LLVMBasicBlockRef loop = LLVMAppendBasicBlockInContext(ir->context, function, "");
    LLVMBasicBlockRef done = LLVMAppendBasicBlockInContext(ir->context, function, "");
    LLVMValueRef ranks = emit_before_loop(ir, &wide, function, &(js_step){.op = JS_OP_TERMINAL});
    for (size_t i = 0; i < rest->length; i++) {
        values[i] = emit_before_loop(ir, &wide, function, &rest->steps[i]);
    }
    LLVMValueRef count =
        LLVMBuildZExt(builder, LLVMGetParam(function, JS_ARGUMENT_COUNT), ir->u64, "");
    LLVMValueRef last = LLVMBuildSub(builder, count, js_ir_whole(ir, 1), "");
    LLVMValueRef last_lane = LLVMBuildAnd(builder, last, js_ir_whole(ir, lanes - 1), "");
    LLVMValueRef start = LLVMBuildSub(builder, last, last_lane, "");
    LLVMValueRef first_past_end = lanes_after(&wide, last_lane);
    LLVMBuildBr(builder, loop);

    LLVMPositionBuilderAtEnd(builder, loop);
    LLVMValueRef first = js_ir_phi(ir, start, entry);
    LLVMValueRef past_end = js_ir_phi(&wide, first_past_end, entry);
    js_ir_best best = js_ir_begin_best(&wide, entry);
    for (size_t i = 0; i < rest->length; i++) {
        const js_step *step = &rest->steps[i];
        if (step->op != JS_OP_INPUT) {
            values[i] = step->op == JS_OP_TERMINAL ? load_rows(&wide, values[i], first)
                                                   : js_ir_step(&wide, step, values);
        }
    }
    LLVMValueRef priority = comparable(&wide, values[rest->length - 1], past_end);
    best = js_ir_update_best(&wide, best, (js_ir_best){priority, load_rows(&wide, ranks, first)});
    LLVMValueRef next = LLVMBuildSub(builder, first, js_ir_whole(ir, lanes), "");
    LLVMValueRef none = LLVMConstNull(LLVMTypeOf(past_end));
    LLVMAddIncoming(first, &next, &loop, 1);
    LLVMAddIncoming(past_end, &none, &loop, 1);
    LLVMBuildCondBr(builder, LLVMBuildICmp(builder, LLVMIntSGE, next, js_ir_whole(ir, 0), ""), loop,
                    done);

    LLVMPositionBuilderAtEnd(builder, done);
    js_ir_return_best(ir, &wide, best);
}

bool js_emit_column_chooser(LLVMModuleRef module, const char *name, const js_program *rest,
                            unsigned lanes, js_error *error) {
    LLVMValueRef *values = (LLVMValueRef *)js_allocate(rest->length, sizeof(LLVMValueRef), error);
    if (!values) {
        return false;
    }
    js_ir ir = js_ir_begin(module);
    emit_loop(&ir, js_ir_begin_chooser(&ir, name), rest, lanes, values);
    LLVMDisposeBuilder(ir.builder);
    free((void *)values);
    return true;
}

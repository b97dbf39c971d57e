/* The function has three blocks and no branch but the loop's own. For sequencing:
 *
 *   do {
 *       priority = <the program>;
 *       if (priority >= best) choice = min(choice, row->ticket);
 *       if (priority > best) choice = row->ticket, best = priority;
 *   } while (++row != end);
 *   return (uint32_t)choice;
 */
#include "jit/emit.h"

#include "base/memory.h"
#include "jit/arithmetic.h"

#include <math.h>

enum { ARGUMENT_ROWS, ARGUMENT_COUNT, ARGUMENT_NOW, ARGUMENT_SHOP, ARGUMENT_CONTEXT, ARGUMENTS };

typedef struct {
    js_ir *ir;
    LLVMValueRef function;
    LLVMValueRef machines; /* the shop's arrays, loaded before the loop */
    LLVMValueRef free_at;
    LLVMValueRef offers;
    LLVMValueRef row;
    LLVMValueRef record; /* the row's operation or machine, once something has needed it */
} emitter;

static LLVMValueRef item_for_candidate(emitter *e, LLVMValueRef array, size_t item_size) {
    LLVMValueRef number = js_ir_load(e->ir, e->ir->u32, e->row, offsetof(js_candidate, machine));
    return js_ir_element(e->ir, array, number, item_size);
}

static LLVMValueRef input_base(emitter *e, js_input_source source) {
    if (source == JS_FROM_SHOP) {
        return LLVMGetParam(e->function, ARGUMENT_SHOP);
    }
    if (source == JS_FROM_ROW) {
        return e->row;
    }
    if (source == JS_FROM_OFFER) {
        return item_for_candidate(e, e->offers, sizeof(js_offer));
    }
    if (!e->record && source == JS_FROM_OPERATION) {
        e->record = js_ir_load(e->ir, e->ir->pointer, e->row, offsetof(js_waiting, operation));
    } else if (!e->record) {
        e->record = item_for_candidate(e, e->machines, sizeof(js_machine));
    }
    return e->record;
}

static LLVMValueRef emit_input(emitter *e, const js_input_info *input) {
    if (input->source == JS_FROM_CLOCK) {
        return LLVMGetParam(e->function, ARGUMENT_NOW);
    }
    LLVMValueRef base = input_base(e, input->source);
    if (input->type == JS_FIELD_DOUBLE) {
        return js_ir_load(e->ir, e->ir->real, base, input->offset);
    }
    LLVMTypeRef type =
        input->type == JS_FIELD_U16 ? LLVMInt16TypeInContext(e->ir->context) : e->ir->u32;
    LLVMValueRef number = js_ir_load(e->ir, type, base, input->offset);
    if (input->as_free_at) {
        return js_ir_load(e->ir, e->ir->real,
                          js_ir_element(e->ir, e->free_at, number, sizeof(double)), 0);
    }
    return LLVMBuildSIToFP(e->ir->builder, LLVMBuildZExt(e->ir->builder, number, e->ir->u64, ""),
                           e->ir->real, "");
}

static LLVMValueRef emit_ticket_choice(emitter *e, LLVMValueRef priority, LLVMValueRef best,
                                       LLVMValueRef choice) {
    /* A NaN has to tie with minus infinity, not merely lose. */
    priority = js_ir_max(e->ir, priority, LLVMConstReal(e->ir->real, -INFINITY));
    LLVMValueRef ticket = js_ir_load(e->ir, e->ir->u64, e->row, offsetof(js_waiting, ticket));
    LLVMValueRef lower = js_ir_choose_if(
        e->ir, LLVMBuildICmp(e->ir->builder, LLVMIntULT, ticket, choice, ""), ticket, choice);
    choice = js_ir_compare_and_choose(e->ir, priority, LLVMRealOGE, best, lower, choice);
    return js_ir_compare_and_choose(e->ir, priority, LLVMRealOGT, best, ticket, choice);
}

static void load_shop_arrays(emitter *e, const js_program *program) {
    LLVMValueRef shop = LLVMGetParam(e->function, ARGUMENT_SHOP);
    for (size_t i = 0; i < JS_INPUT_COUNT; i++) {
        if (!(program->inputs & JS_INPUT_BIT(i))) {
            continue;
        }
        if (js_inputs[i].as_free_at && !e->free_at) {
            e->free_at = js_ir_load(e->ir, e->ir->pointer, shop, offsetof(js_shop_view, free_at));
        }
        if (js_inputs[i].source == JS_FROM_OFFER && !e->offers) {
            e->offers = js_ir_load(e->ir, e->ir->pointer, shop, offsetof(js_shop_view, offers));
        }
        if (js_inputs[i].source == JS_FROM_MACHINE && !e->machines) {
            e->machines = js_ir_load(e->ir, e->ir->pointer, shop, offsetof(js_shop_view, machines));
        }
    }
}

/* For assignment the choice is a row's address, and the first of equals wins unaided. */
static LLVMValueRef place_of_candidate(emitter *e, LLVMValueRef choice, LLVMValueRef rows) {
    _Static_assert(sizeof(js_candidate) == 1 << 4, "the shift below");
    LLVMValueRef bytes =
        LLVMBuildSub(e->ir->builder, LLVMBuildPtrToInt(e->ir->builder, choice, e->ir->u64, ""),
                     LLVMBuildPtrToInt(e->ir->builder, rows, e->ir->u64, ""), "");
    return LLVMBuildLShr(e->ir->builder, bytes, js_ir_whole(e->ir, 4), "");
}

static void emit_body(emitter *e, const js_program *program, LLVMValueRef *values) {
    bool sequencing = program->kind == JS_JSR;
    size_t row_size = sequencing ? sizeof(js_waiting) : sizeof(js_candidate);
    LLVMBasicBlockRef entry = LLVMAppendBasicBlockInContext(e->ir->context, e->function, "");
    LLVMBasicBlockRef loop = LLVMAppendBasicBlockInContext(e->ir->context, e->function, "");
    LLVMBasicBlockRef done = LLVMAppendBasicBlockInContext(e->ir->context, e->function, "");

    LLVMPositionBuilderAtEnd(e->ir->builder, entry);
    LLVMValueRef rows = LLVMGetParam(e->function, ARGUMENT_ROWS);
    LLVMValueRef end =
        js_ir_element(e->ir, rows, LLVMGetParam(e->function, ARGUMENT_COUNT), row_size);
    load_shop_arrays(e, program);
    LLVMBuildBr(e->ir->builder, loop);

    LLVMPositionBuilderAtEnd(e->ir->builder, loop);
    e->row = js_ir_phi(e->ir, rows, entry);
    LLVMValueRef best = js_ir_phi(e->ir, LLVMConstReal(e->ir->real, -INFINITY), entry);
    LLVMValueRef choice =
        js_ir_phi(e->ir, sequencing ? js_ir_whole(e->ir, UINT64_MAX) : rows, entry);
    for (size_t i = 0; i < program->length; i++) {
        const js_step *step = &program->steps[i];
        values[i] = step->op == JS_OP_INPUT ? emit_input(e, &js_inputs[step->input])
                                            : js_ir_step(e->ir, step, values);
    }
    LLVMValueRef priority = values[program->length - 1];
    LLVMValueRef next_choice =
        sequencing ? emit_ticket_choice(e, priority, best, choice)
                   : js_ir_compare_and_choose(e->ir, priority, LLVMRealOGT, best, e->row, choice);
    LLVMValueRef next_best = js_ir_max(e->ir, priority, best);
    LLVMValueRef next_row = js_ir_offset(e->ir, e->row, row_size);
    LLVMAddIncoming(e->row, &next_row, &loop, 1);
    LLVMAddIncoming(best, &next_best, &loop, 1);
    LLVMAddIncoming(choice, &next_choice, &loop, 1);
    LLVMBuildCondBr(e->ir->builder, LLVMBuildICmp(e->ir->builder, LLVMIntNE, next_row, end, ""),
                    loop, done);

    LLVMPositionBuilderAtEnd(e->ir->builder, done);
    LLVMValueRef place = sequencing ? next_choice : place_of_candidate(e, next_choice, rows);
    LLVMBuildRet(e->ir->builder, LLVMBuildTrunc(e->ir->builder, place, e->ir->u32, ""));
}

bool js_emit_chooser(LLVMModuleRef module, const char *name, const js_program *program,
                     js_error *error) {
    LLVMValueRef *values = (LLVMValueRef *)js_array(program->length, sizeof(LLVMValueRef));
    if (!values) {
        return js_out_of_memory(error);
    }
    js_ir ir = js_ir_begin(module);
    LLVMTypeRef arguments[ARGUMENTS] = {ir.pointer, ir.u32, ir.real, ir.pointer, ir.pointer};
    emitter e = {.ir = &ir, .function = js_ir_function(&ir, name, ir.u32, arguments, ARGUMENTS)};
    emit_body(&e, program, values);
    LLVMDisposeBuilder(ir.builder);
    free((void *)values);
    return true;
}

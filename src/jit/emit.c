/* The function has three blocks and no branch but the loop's own. For sequencing:
 *
 *   do {
 *       priority = <the program>;
 *       if (priority >= best) choice = min(choice, row->ticket);
 *       if (priority > best) choice = row->ticket, best = priority;
 *   } while (++row != end);
 *   return (uint32_t)choice;
 *
 * With vectors, a queue of several rows takes a second such loop over four at once. */
#include "jit/emit.h"

#include "base/memory.h"
#include "jit/best_lanes.h"

#include <math.h>

/* Below this length, setting the lanes up and comparing them costs more than they save. */
enum { LANES = 4, LEAST_FOR_VECTORS = 6 };

typedef struct {
    js_ir *ir;
    LLVMValueRef function;
    LLVMValueRef machines; /* the shop's arrays, loaded before the loop */
    LLVMValueRef free_at;
    LLVMValueRef row;
    LLVMValueRef record; /* the row's operation or machine, once something has needed it */
} emitter;

static LLVMValueRef input_base(emitter *e, js_input_source source) {
    if (source == JS_FROM_SHOP) {
        return LLVMGetParam(e->function, JS_ARGUMENT_SHOP);
    }
    if (source == JS_FROM_ROW) {
        return e->row;
    }
    if (!e->record && source == JS_FROM_OPERATION) {
        e->record = js_ir_load(e->ir, e->ir->pointer, e->row, offsetof(js_waiting, operation));
    } else if (!e->record) {
        LLVMValueRef number =
            js_ir_load(e->ir, e->ir->u32, e->row, offsetof(js_candidate, machine));
        e->record = js_ir_element(e->ir, e->machines, number, sizeof(js_machine));
    }
    return e->record;
}

static LLVMValueRef emit_input(emitter *e, const js_input_info *input) {
    if (input->source == JS_FROM_CLOCK) {
        return LLVMGetParam(e->function, JS_ARGUMENT_NOW);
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
    LLVMValueRef shop = LLVMGetParam(e->function, JS_ARGUMENT_SHOP);
    for (size_t i = 0; i < JS_INPUT_COUNT; i++) {
        if (!JS_SET_HAS(program->inputs, i)) {
            continue;
        }
        if (js_inputs[i].as_free_at && !e->free_at) {
            e->free_at = js_ir_load(e->ir, e->ir->pointer, shop, offsetof(js_shop_view, free_at));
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

static void emit_scalar_loop(emitter *e, const js_program *program, LLVMValueRef *values) {
    bool sequencing = program->kind == JS_JSR;
    size_t row_size = sequencing ? sizeof(js_waiting) : sizeof(js_candidate);
    LLVMBasicBlockRef entry = LLVMGetInsertBlock(e->ir->builder);
    LLVMBasicBlockRef loop = LLVMAppendBasicBlockInContext(e->ir->context, e->function, "");
    LLVMBasicBlockRef done = LLVMAppendBasicBlockInContext(e->ir->context, e->function, "");

    LLVMValueRef rows = LLVMGetParam(e->function, JS_ARGUMENT_ROWS);
    LLVMValueRef end =
        js_ir_element(e->ir, rows, LLVMGetParam(e->function, JS_ARGUMENT_COUNT), row_size);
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

/* Loads a field together with its neighbour, so that a rule which reads both loads them once.
 * `lanes` has an emitter for each lane's row. */
static LLVMValueRef gather_from_pairs(js_ir *wide, emitter *lanes, js_input_source source,
                                      size_t offset) {
    LLVMTypeRef pair = LLVMVectorType(lanes->ir->real, 2);
    unsigned half = offset / sizeof(double) % 2;
    LLVMValueRef pairs[LANES];
    for (unsigned lane = 0; lane < LANES; lane++) {
        pairs[lane] = js_ir_load(wide, pair, input_base(&lanes[lane], source),
                                 offset - half * sizeof(double));
        LLVMSetAlignment(pairs[lane], sizeof(double));
    }
    static const unsigned joined[] = {0, 1, 2, 3};
    return js_ir_shuffle(wide, js_ir_shuffle(wide, pairs[0], pairs[2], joined),
                         js_ir_shuffle(wide, pairs[1], pairs[3], joined),
                         (unsigned[]){half, 4 + half, 2 + half, 6 + half});
}

static LLVMValueRef gather(js_ir *wide, emitter *lanes, const js_input_info *input) {
    if (input->source == JS_FROM_CLOCK || input->source == JS_FROM_SHOP) {
        return js_ir_splat(wide, emit_input(lanes, input));
    }
    /* A wide load would have to wait for a value that has just been stored. */
    if (input->type == JS_FIELD_DOUBLE && !js_is_prepared(input)) {
        return gather_from_pairs(wide, lanes, input->source, input->offset);
    }
    LLVMValueRef vector = LLVMGetPoison(wide->real);
    for (unsigned lane = 0; lane < LANES; lane++) {
        vector = LLVMBuildInsertElement(wide->builder, vector, emit_input(&lanes[lane], input),
                                        js_ir_whole(wide, lane), "");
    }
    return vector;
}

/* For a queue that fills the lanes. The last pass goes back over some rows, which cannot change
 * the choice. */
static void emit_vector_loop(emitter *e, const js_program *program, LLVMValueRef *values) {
    js_ir wide = js_ir_with_lanes(*e->ir, LANES);
    LLVMBuilderRef builder = wide.builder;
    LLVMBasicBlockRef entry = LLVMGetInsertBlock(builder);
    LLVMBasicBlockRef loop = LLVMAppendBasicBlockInContext(wide.context, e->function, "");
    LLVMBasicBlockRef done = LLVMAppendBasicBlockInContext(wide.context, e->function, "");
    LLVMValueRef rows = LLVMGetParam(e->function, JS_ARGUMENT_ROWS);
    LLVMValueRef before_last = LLVMBuildSub(builder, LLVMGetParam(e->function, JS_ARGUMENT_COUNT),
                                            LLVMConstInt(wide.u32, LANES, false), "");
    LLVMValueRef last = js_ir_element(&wide, rows, before_last, sizeof(js_waiting));
    LLVMBuildBr(builder, loop);

    LLVMPositionBuilderAtEnd(builder, loop);
    LLVMValueRef first = js_ir_phi(&wide, rows, entry);
    js_ir_best best = js_ir_begin_best(&wide, entry);
    emitter lanes[LANES];
    for (unsigned lane = 0; lane < LANES; lane++) {
        lanes[lane] = *e;
        lanes[lane].row = js_ir_offset(&wide, first, lane * sizeof(js_waiting));
    }
    LLVMValueRef ticket =
        gather_from_pairs(&wide, lanes, JS_FROM_ROW, offsetof(js_waiting, ticket));
    LLVMValueRef rank = LLVMBuildBitCast(builder, js_ir_flip_ticket(&wide, ticket), wide.real, "");
    for (size_t i = 0; i < program->length; i++) {
        const js_step *step = &program->steps[i];
        values[i] = step->op == JS_OP_INPUT ? gather(&wide, lanes, &js_inputs[step->input])
                                            : js_ir_step(&wide, step, values);
    }
    LLVMValueRef priority =
        js_ir_max(&wide, values[program->length - 1], js_ir_real(&wide, -INFINITY));
    best = js_ir_update_best(&wide, best, (js_ir_best){priority, rank});
    LLVMValueRef next = js_ir_offset(&wide, first, LANES * sizeof(js_waiting));
    next = js_ir_choose_if(&wide, LLVMBuildICmp(builder, LLVMIntULT, next, last, ""), next, last);
    LLVMAddIncoming(first, &next, &loop, 1);
    LLVMBuildCondBr(builder, LLVMBuildICmp(builder, LLVMIntNE, first, last, ""), loop, done);

    LLVMPositionBuilderAtEnd(builder, done);
    js_ir_return_best(e->ir, &wide, best);
}

static void emit_body(emitter *e, const js_program *program, bool with_vectors,
                      LLVMValueRef *values) {
    LLVMBuilderRef builder = e->ir->builder;
    load_shop_arrays(e, program);
    if (with_vectors && program->kind == JS_JSR) {
        LLVMBasicBlockRef is_short = LLVMAppendBasicBlockInContext(e->ir->context, e->function, "");
        LLVMBasicBlockRef is_long = LLVMAppendBasicBlockInContext(e->ir->context, e->function, "");
        LLVMValueRef least = LLVMConstInt(e->ir->u32, LEAST_FOR_VECTORS, false);
        LLVMBuildCondBr(builder,
                        LLVMBuildICmp(builder, LLVMIntULT,
                                      LLVMGetParam(e->function, JS_ARGUMENT_COUNT), least, ""),
                        is_short, is_long);
        LLVMPositionBuilderAtEnd(builder, is_long);
        emit_vector_loop(e, program, values);
        LLVMPositionBuilderAtEnd(builder, is_short);
    }
    emit_scalar_loop(e, program, values);
}

bool js_emit_chooser(LLVMModuleRef module, const char *name, const js_program *program,
                     bool with_vectors, js_error *error) {
    LLVMValueRef *values = (LLVMValueRef *)js_array(program->length, sizeof(LLVMValueRef));
    if (!values) {
        return js_out_of_memory(error);
    }
    js_ir ir = js_ir_begin(module);
    emitter e = {.ir = &ir, .function = js_ir_begin_chooser(&ir, name)};
    emit_body(&e, program, with_vectors, values);
    LLVMDisposeBuilder(ir.builder);
    free((void *)values);
    return true;
}

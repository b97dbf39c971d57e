#include "rule/column_code.h"

#include "base/memory.h"

/* Where a step's value is. */
typedef struct {
    uint32_t operand;
    js_column_instruction *source; /* NULL for a leaf */
} value;

static bool is_shared(const js_step *step) {
    return step->op == JS_OP_CONSTANT || step->op == JS_OP_INPUT;
}

/* A result gets its operand when the first instruction asks for it. */
static uint32_t operand_of(js_column_code *code, value *v) {
    if (v->source && v->source->opcode < JS_IS_STORED) {
        v->source->opcode += JS_IS_STORED;
        v->source->result = v->operand = (uint32_t)code->operands++;
    }
    return v->operand;
}

static void translate(js_column_code *code, js_column_instruction *in, uint32_t op,
                      const uint32_t *arguments, size_t arity, value *values) {
    in->opcode = op;
    for (size_t i = 0; i < arity; i++) {
        value *argument = &values[arguments[i]];
        if (in->opcode == op && i < 2 && argument->source && argument->source + 1 == in) {
            in->opcode += i == 0 ? JS_FIRST_IS_LAST : JS_SECOND_IS_LAST;
        } else {
            in->arguments[i] = operand_of(code, argument);
        }
    }
}

static void translate_all(js_column_code *code, const js_program *rest, value *values) {
    for (size_t i = 0; i < rest->length; i++) {
        values[i].operand = rest->steps[i].input;
        if (is_shared(&rest->steps[i])) {
            values[i].operand = (uint32_t)code->operands++;
            code->shared[code->shared_count++] = rest->steps[i];
        }
    }
    js_column_instruction *in = code->instructions;
    for (size_t i = 0; i < rest->length; i++) {
        const js_step *step = &rest->steps[i];
        if (js_functions[step->op].arity > 0) {
            translate(code, in, step->op, step->arguments, js_functions[step->op].arity, values);
            values[i].source = in++;
        }
    }
    translate(code, in, JS_COLUMNS_END, &(uint32_t){(uint32_t)rest->length - 1}, 1, values);
}

js_column_code *js_column_code_create(const js_split_program *split, js_error *error) {
    size_t length = split->rest.length;
    value *values = js_allocate(length, sizeof *values, error);
    size_t size = length * sizeof(js_step) + (length + 1) * sizeof(js_column_instruction);
    js_column_code *code = values ? js_allocate(1, sizeof *code + size, error) : NULL;
    if (code) {
        code->operands = code->columns = js_column_count(split);
        code->shared = (js_step *)(code + 1);
        code->instructions = (js_column_instruction *)(code->shared + length);
        translate_all(code, &split->rest, values);
    }
    free(values);
    return code;
}

js_choose_fn js_column_interpreter(js_vectors vectors) {
#ifdef __x86_64__
    if (vectors != JS_PORTABLE_VECTORS) {
        return vectors == JS_AVX512 ? js_choose_in_columns_avx512 : js_choose_in_columns_avx2;
    }
#endif
    (void)vectors;
    return js_choose_in_columns_portable;
}

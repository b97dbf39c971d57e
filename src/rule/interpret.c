#include "rule/interpret.h"

#include "base/memory.h"
#include "base/vectors.h"
#include "rule/bytecode.h"

#include <math.h>

struct js_bytecode {
    js_rule_kind kind;
    js_input_set inputs;
    size_t registers;
    js_instruction code[];
};

static uint32_t load_opcode(const js_input_info *input) {
    if (input->as_free_at) {
        return input->source == JS_FROM_ROW ? JS_LOAD_FREE_AT : JS_LOAD_NEXT_FREE_AT;
    }
    switch (input->source) {
    case JS_FROM_CLOCK:
        return JS_LOAD_CLOCK;
    case JS_FROM_SHOP:
        return JS_LOAD_SHOP;
    case JS_FROM_ROW:
        return JS_LOAD_ROW;
    default:
        if (input->type == JS_FIELD_DOUBLE) {
            return JS_LOAD_RECORD;
        }
        return input->type == JS_FIELD_U16 ? JS_LOAD_RECORD_U16 : JS_LOAD_RECORD_U32;
    }
}

static js_instruction translate(const js_step *step, size_t place) {
    if (step->op == JS_OP_INPUT) {
        const js_input_info *input = &js_inputs[step->input];
        return (js_instruction){.opcode = load_opcode(input), .a = (uint32_t)input->offset};
    }
    const uint32_t *arguments = step->arguments;
    uint32_t opcode = step->op;
    if (js_functions[step->op].arity == 2 && arguments[1] + 1 == place) {
        opcode += JS_B_IS_LAST;
    } else if (js_functions[step->op].arity == 2 && arguments[0] + 1 == place) {
        opcode += JS_A_IS_LAST;
    }
    const uint32_t size = sizeof(js_lanes);
    return (js_instruction){opcode, arguments[0] * size, arguments[1] * size, arguments[2] * size,
                            step->constant};
}

js_bytecode *js_bytecode_create(const js_program *program, js_error *error) {
    js_bytecode *bytecode =
        js_allocate(1, sizeof *bytecode + (program->length + 1) * sizeof(js_instruction), error);
    if (!bytecode) {
        return NULL;
    }
    *bytecode = (js_bytecode){program->kind, program->inputs, program->length};
    for (size_t i = 0; i < program->length; i++) {
        bytecode->code[i] = translate(&program->steps[i], i);
    }
    bytecode->code[program->length] = (js_instruction){.opcode = JS_RETURN};
    return bytecode;
}

void js_bytecode_destroy(js_bytecode *bytecode) {
    free(bytecode);
}

/* Points the lanes at the rows from `first` on. Lanes past the last row repeat it, which cannot
 * change the choice. */
static inline __attribute__((always_inline)) void set_up_pass(js_pass *pass, js_rule_kind kind,
                                                              const void *rows, uint32_t first,
                                                              uint32_t count,
                                                              uint64_t tickets[JS_LANES]) {
    for (uint32_t lane = 0; lane < JS_LANES; lane++) {
        size_t place = js_min_size(first + lane, count - 1);
        if (kind == JS_JSR) {
            const js_waiting *row = (const js_waiting *)rows + place;
            pass->rows[lane] = (const char *)row;
            pass->records[lane] = (const char *)row->operation;
            tickets[lane] = row->ticket;
        } else {
            const js_candidate *row = (const js_candidate *)rows + place;
            pass->rows[lane] = (const char *)row;
            pass->records[lane] = (const char *)&pass->shop->machines[row->machine];
            tickets[lane] = place;
        }
    }
}

static inline __attribute__((always_inline)) uint32_t choose(js_rule_kind kind,
                                                             js_pass_fn *run_pass, const void *rows,
                                                             uint32_t count, double now,
                                                             const js_shop_view *shop,
                                                             const js_bytecode *bytecode) {
    js_lanes registers[bytecode->registers] __attribute__((aligned(sizeof(js_lanes))));
    js_pass pass = {.shop = shop, .now = now};
    double best = -INFINITY;
    uint64_t choice = UINT64_MAX;
    for (uint32_t first = 0; first < count; first += JS_LANES) {
        uint64_t tickets[JS_LANES];
        set_up_pass(&pass, kind, rows, first, count, tickets);
        run_pass(bytecode->code, &pass, registers);
        for (uint32_t lane = 0; lane < JS_LANES; lane++) {
            double priority = registers[bytecode->registers - 1][lane];
            priority = priority > -INFINITY ? priority : -INFINITY;
            bool wins = (priority > best) | ((priority >= best) & (tickets[lane] < choice));
            choice ^= (choice ^ tickets[lane]) & -(uint64_t)wins;
            best = priority > best ? priority : best;
        }
    }
    return (uint32_t)choice;
}

#define DEFINE_CHOOSER(name, kind, run_pass)                                                       \
    static uint32_t name(const void *rows, uint32_t count, double now, const js_shop_view *shop,   \
                         const void *context) {                                                    \
        return choose(kind, run_pass, rows, count, now, shop, context);                            \
    }

DEFINE_CHOOSER(sequence_portable, JS_JSR, js_pass_portable)
DEFINE_CHOOSER(assign_portable, JS_MAR, js_pass_portable)
#ifdef __x86_64__
DEFINE_CHOOSER(sequence_avx2, JS_JSR, js_pass_avx2)
DEFINE_CHOOSER(assign_avx2, JS_MAR, js_pass_avx2)
#endif

js_chooser js_bytecode_portable_chooser(const js_bytecode *bytecode) {
    return (js_chooser){bytecode->kind == JS_JSR ? sequence_portable : assign_portable, bytecode,
                        bytecode->inputs, NULL};
}

js_chooser js_bytecode_chooser(const js_bytecode *bytecode) {
    js_chooser chooser = js_bytecode_portable_chooser(bytecode);
#ifdef __x86_64__
    if (js_widest_vectors() >= JS_AVX2) {
        chooser.choose = bytecode->kind == JS_JSR ? sequence_avx2 : assign_avx2;
    }
#endif
    return chooser;
}

void js_bytecode_tabulate(const js_bytecode *bytecode, const js_outlet *outlets,
                          size_t outlet_count, const void *rows, uint32_t count, double now,
                          const js_shop_view *shop, double *out, size_t row_length) {
    js_pass_fn *run_pass = js_pass_portable;
#ifdef __x86_64__
    run_pass = js_widest_vectors() >= JS_AVX2 ? js_pass_avx2 : run_pass;
#endif
    js_lanes registers[bytecode->registers] __attribute__((aligned(sizeof(js_lanes))));
    js_pass pass = {.shop = shop, .now = now};
    for (uint32_t first = 0; first < count; first += JS_LANES) {
        uint64_t tickets[JS_LANES];
        set_up_pass(&pass, bytecode->kind, rows, first, count, tickets);
        run_pass(bytecode->code, &pass, registers);
        for (const js_outlet *outlet = outlets; outlet < outlets + outlet_count; outlet++) {
            for (uint32_t lane = 0; lane < JS_LANES; lane++) {
                out[js_min_size(first + lane, count - 1) * row_length + outlet->slot] =
                    registers[outlet->step][lane];
            }
        }
    }
}

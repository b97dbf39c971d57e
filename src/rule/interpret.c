#include "rule/interpret.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* A pass handles this many rows, so that one dispatch serves them all. Most queues fit in one. */
enum { LANES = 4 };
typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t lane_mask __attribute__((vector_size(LANES * sizeof(int64_t))));

#define EACH_LANE(value_of) ((lanes){value_of(0), value_of(1), value_of(2), value_of(3)})
#define WHERE(mask, yes, no)                                                                       \
    ((lanes)(((lane_mask)(mask) & (lane_mask)(yes)) | (~(lane_mask)(mask) & (lane_mask)(no))))
#define BROADCAST(value) ((lanes){value, value, value, value})
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Loads continue the numbering of js_op. A row's "record" is its operation or its machine. */
enum {
    LOAD_CLOCK = JS_OP_COUNT,
    LOAD_SHOP,
    LOAD_ROW,
    LOAD_RECORD,
    LOAD_RECORD_U16,
    LOAD_RECORD_U32,
    LOAD_FREE_AT,
    LOAD_NEXT_FREE_AT,
};

/* Instruction i writes register i. */
typedef struct {
    uint32_t opcode;
    uint32_t a; /* a register, or a load's offset */
    uint32_t b;
    uint32_t c;
    double constant;
} instruction;

struct js_bytecode {
    js_rule_kind kind;
    uint32_t inputs;
    size_t length;
    instruction code[];
};

static uint32_t load_opcode(const js_input_info *input) {
    if (input->as_free_at) {
        return input->source == JS_FROM_ROW ? LOAD_FREE_AT : LOAD_NEXT_FREE_AT;
    }
    switch (input->source) {
    case JS_FROM_CLOCK:
        return LOAD_CLOCK;
    case JS_FROM_SHOP:
        return LOAD_SHOP;
    case JS_FROM_ROW:
        return LOAD_ROW;
    default:
        if (input->type == JS_FIELD_DOUBLE) {
            return LOAD_RECORD;
        }
        return input->type == JS_FIELD_U16 ? LOAD_RECORD_U16 : LOAD_RECORD_U32;
    }
}

js_bytecode *js_bytecode_create(const js_program *program, js_error *error) {
    js_bytecode *bytecode = malloc(sizeof *bytecode + program->length * sizeof(instruction));
    if (!bytecode) {
        js_out_of_memory(error);
        return NULL;
    }
    *bytecode = (js_bytecode){program->kind, program->inputs, program->length};
    for (size_t i = 0; i < program->length; i++) {
        const js_step *step = &program->steps[i];
        instruction *made = &bytecode->code[i];
        *made = (instruction){step->op, step->arguments[0], step->arguments[1], step->arguments[2],
                              step->constant};
        if (step->op == JS_OP_INPUT) {
            made->opcode = load_opcode(&js_inputs[step->input]);
            made->a = (uint32_t)js_inputs[step->input].offset;
        }
    }
    return bytecode;
}

void js_bytecode_destroy(js_bytecode *bytecode) {
    free(bytecode);
}

typedef struct {
    const char *rows[LANES];
    const char *records[LANES];
    const js_shop_view *shop;
    double now;
} pass;

#define AT(type, base) (*(const type *)((const char *)(base) + in->a))
#define ROW(lane) AT(double, p->rows[lane])
#define RECORD(lane) AT(double, p->records[lane])
#define RECORD_U16(lane) AT(uint16_t, p->records[lane])
#define RECORD_U32(lane) AT(uint32_t, p->records[lane])
#define FREE_AT(lane) p->shop->free_at[AT(uint32_t, p->rows[lane])]
#define NEXT_FREE_AT(lane) p->shop->free_at[AT(uint16_t, p->records[lane])]
#define ABS(lane) fabs(r[in->a][lane])
#define SQRT(lane) sqrt(fabs(r[in->a][lane]))
#define EXP(lane) exp(r[in->a][lane])

ALWAYS_INLINE void run_pass(const js_bytecode *bytecode, const pass *p, lanes *r) {
    lanes *out = r;
    const instruction *end = bytecode->code + bytecode->length;
    for (const instruction *in = bytecode->code; in < end; in++, out++) {
        switch (in->opcode) {
        case JS_OP_CONSTANT:
            *out = BROADCAST(in->constant);
            break;
        case LOAD_CLOCK:
            *out = BROADCAST(p->now);
            break;
        case LOAD_SHOP:
            *out = BROADCAST(AT(double, p->shop));
            break;
        case LOAD_ROW:
            *out = EACH_LANE(ROW);
            break;
        case LOAD_RECORD:
            *out = EACH_LANE(RECORD);
            break;
        case LOAD_RECORD_U16:
            *out = EACH_LANE(RECORD_U16);
            break;
        case LOAD_RECORD_U32:
            *out = EACH_LANE(RECORD_U32);
            break;
        case LOAD_FREE_AT:
            *out = EACH_LANE(FREE_AT);
            break;
        case LOAD_NEXT_FREE_AT:
            *out = EACH_LANE(NEXT_FREE_AT);
            break;
        case JS_OP_ADD:
            *out = r[in->a] + r[in->b];
            break;
        case JS_OP_SUB:
            *out = r[in->a] - r[in->b];
            break;
        case JS_OP_MUL:
            *out = r[in->a] * r[in->b];
            break;
        case JS_OP_DIV:
            *out = WHERE(r[in->b] == 0, BROADCAST(1), r[in->a] / r[in->b]);
            break;
        case JS_OP_MAX:
            *out = WHERE(r[in->a] > r[in->b], r[in->a], r[in->b]);
            break;
        case JS_OP_MIN:
            *out = WHERE(r[in->a] < r[in->b], r[in->a], r[in->b]);
            break;
        case JS_OP_NEG:
            *out = -r[in->a];
            break;
        case JS_OP_ABS:
            *out = EACH_LANE(ABS);
            break;
        case JS_OP_SQRT:
            *out = EACH_LANE(SQRT);
            break;
        case JS_OP_EXP:
            *out = EACH_LANE(EXP);
            break;
        case JS_OP_IFPOS:
            *out = WHERE(r[in->a] > 0, r[in->b], r[in->c]);
            break;
        default:
            __builtin_unreachable();
        }
    }
}

/* Lanes past the last row repeat it, which cannot change the choice. */
ALWAYS_INLINE uint32_t choose(js_rule_kind kind, const void *rows, uint32_t count, double now,
                              const js_shop_view *shop, const js_bytecode *bytecode) {
    lanes registers[bytecode->length];
    pass p = {.shop = shop, .now = now};
    double best = -INFINITY;
    uint64_t best_ticket = UINT64_MAX;
    for (uint32_t first = 0; first < count; first += LANES) {
        uint64_t tickets[LANES];
        for (uint32_t lane = 0; lane < LANES; lane++) {
            size_t place = js_min_size(first + lane, count - 1);
            if (kind == JS_JSR) {
                const js_waiting *row = (const js_waiting *)rows + place;
                p.rows[lane] = (const char *)row;
                p.records[lane] = (const char *)row->operation;
                tickets[lane] = row->ticket;
            } else {
                const js_candidate *row = (const js_candidate *)rows + place;
                p.rows[lane] = (const char *)row;
                p.records[lane] = (const char *)&shop->machines[row->machine];
                tickets[lane] = place;
            }
        }
        run_pass(bytecode, &p, registers);
        for (uint32_t lane = 0; lane < LANES; lane++) {
            double priority = registers[bytecode->length - 1][lane];
            priority = priority > -INFINITY ? priority : -INFINITY;
            bool wins = (priority > best) | ((priority >= best) & (tickets[lane] < best_ticket));
            best_ticket ^= (best_ticket ^ tickets[lane]) & -(uint64_t)wins;
            best = priority > best ? priority : best;
        }
    }
    return (uint32_t)best_ticket;
}

static uint32_t choose_portable(const void *rows, uint32_t count, double now,
                                const js_shop_view *shop, const void *context) {
    const js_bytecode *bytecode = context;
    return bytecode->kind == JS_JSR ? choose(JS_JSR, rows, count, now, shop, bytecode)
                                    : choose(JS_MAR, rows, count, now, shop, bytecode);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static uint32_t choose_avx2(const void *rows, uint32_t count,
                                                            double now, const js_shop_view *shop,
                                                            const void *context) {
    const js_bytecode *bytecode = context;
    return bytecode->kind == JS_JSR ? choose(JS_JSR, rows, count, now, shop, bytecode)
                                    : choose(JS_MAR, rows, count, now, shop, bytecode);
}
#endif

js_chooser js_bytecode_chooser(const js_bytecode *bytecode) {
    js_chooser chooser = {choose_portable, bytecode, bytecode->inputs};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        chooser.choose = choose_avx2;
    }
#endif
    return chooser;
}

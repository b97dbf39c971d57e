/* The interpreter's inner loop, compiled once for each instruction set. Define PASS, its name,
 * and MAX and MIN on js_lanes before including it.
 *
 * Every handler ends in a jump of its own, which the processor predicts better than the single
 * one of a switch. */
#include "rule/bytecode.h"

#include <math.h>

typedef int64_t lane_mask __attribute__((vector_size(sizeof(js_lanes))));

#define EACH_LANE(value_of) ((js_lanes){value_of(0), value_of(1), value_of(2), value_of(3)})
#define BROADCAST(value) ((js_lanes){value, value, value, value})
#define WHERE(mask, yes, no)                                                                       \
    ((js_lanes)(((lane_mask)(mask) & (lane_mask)(yes)) | (~(lane_mask)(mask) & (lane_mask)(no))))

#define AT(type, base, offset) (*(const type *)((const char *)(base) + (offset)))
#define A AT(js_lanes, registers, in->a)
#define B AT(js_lanes, registers, in->b)
#define ROW(lane) AT(double, pass->rows[lane], in->a)
#define RECORD(lane) AT(double, pass->records[lane], in->a)
#define RECORD_U16(lane) AT(uint16_t, pass->records[lane], in->a)
#define RECORD_U32(lane) AT(uint32_t, pass->records[lane], in->a)
#define FREE_AT(lane) free_at[AT(uint32_t, pass->rows[lane], in->a)]
#define NEXT_FREE_AT(lane) free_at[RECORD_U16(lane)]
#define ABS(lane) fabs(A[lane])
#define SQRT(lane) sqrt(fabs(A[lane]))
#define EXP(lane) exp(A[lane])
#define ADD(a, b) ((a) + (b))
#define SUB(a, b) ((a) - (b))
#define MUL(a, b) ((a) * (b))
#define DIV(a, b) WHERE((b) == 0, BROADCAST(1), (a) / (b))

// clang-format off
#define HANDLE(label, value) label: *out++ = last = (value); goto *handlers[(++in)->opcode];
#define HANDLE_PAIR(label, function)                                                               \
    HANDLE(label, function(A, B))                                                                  \
    HANDLE(label##_a, function(last, B))                                                           \
    HANDLE(label##_b, function(A, last))
#define PAIR(op, label) /* NOLINTNEXTLINE(bugprone-macro-parentheses): a label takes none */       \
    [op] = &&label, [(op) + JS_A_IS_LAST] = &&label##_a, [(op) + JS_B_IS_LAST] = &&label##_b

void PASS(const js_instruction *code, const js_pass *pass, js_lanes *registers) {
    static const void *const handlers[] = {
        [JS_OP_CONSTANT] = &&constant, [JS_LOAD_CLOCK] = &&clock, [JS_LOAD_SHOP] = &&shop,
        [JS_LOAD_ROW] = &&row, [JS_LOAD_RECORD] = &&record,
        [JS_LOAD_RECORD_U16] = &&record_u16, [JS_LOAD_RECORD_U32] = &&record_u32,
        [JS_LOAD_FREE_AT] = &&own_free_at, [JS_LOAD_NEXT_FREE_AT] = &&next_free_at,
        PAIR(JS_OP_ADD, add), PAIR(JS_OP_SUB, sub), PAIR(JS_OP_MUL, mul),
        PAIR(JS_OP_DIV, div), PAIR(JS_OP_MAX, max), PAIR(JS_OP_MIN, min),
        [JS_OP_NEG] = &&neg, [JS_OP_ABS] = &&abs, [JS_OP_SQRT] = &&sqrt, [JS_OP_EXP] = &&exp,
        [JS_OP_IFPOS] = &&ifpos, [JS_RETURN] = &&done,
    };
    const double *free_at = pass->shop->free_at;
    const js_instruction *in = code;
    js_lanes *out = registers;
    js_lanes last = {0};
    goto *handlers[in->opcode];

    HANDLE(constant, BROADCAST(in->constant))
    HANDLE(clock, BROADCAST(pass->now))
    HANDLE(shop, BROADCAST(AT(double, pass->shop, in->a)))
    HANDLE(row, EACH_LANE(ROW))
    HANDLE(record, EACH_LANE(RECORD))
    HANDLE(record_u16, EACH_LANE(RECORD_U16))
    HANDLE(record_u32, EACH_LANE(RECORD_U32))
    HANDLE(own_free_at, EACH_LANE(FREE_AT))
    HANDLE(next_free_at, EACH_LANE(NEXT_FREE_AT))
    HANDLE_PAIR(add, ADD)
    HANDLE_PAIR(sub, SUB)
    HANDLE_PAIR(mul, MUL)
    HANDLE_PAIR(div, DIV)
    HANDLE_PAIR(max, MAX)
    HANDLE_PAIR(min, MIN)
    HANDLE(neg, -A)
    HANDLE(abs, EACH_LANE(ABS))
    HANDLE(sqrt, EACH_LANE(SQRT))
    HANDLE(exp, EACH_LANE(EXP))
    HANDLE(ifpos, WHERE(A > 0, B, AT(js_lanes, registers, in->c)))
done:;
}
// clang-format on

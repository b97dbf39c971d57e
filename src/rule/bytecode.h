/* The interpreter's instructions. For use by interpret.c and the passes only. */
#ifndef JS_RULE_BYTECODE_H
#define JS_RULE_BYTECODE_H

#include "rule/decision.h"
#include "rule/function.h"

/* A pass handles this many rows, so that one dispatch serves them all. Most queues fit in one,
 * and eight lanes are a fifth slower. */
enum { JS_LANES = 4 };
typedef double js_lanes __attribute__((vector_size(JS_LANES * sizeof(double))));

/* These continue the numbering of js_op. A row's "record" is its operation or its machine. */
enum {
    JS_LOAD_CLOCK = JS_OP_COUNT,
    JS_LOAD_SHOP,
    JS_LOAD_ROW,
    JS_LOAD_RECORD,
    JS_LOAD_RECORD_U16,
    JS_LOAD_RECORD_U32,
    JS_LOAD_FREE_AT,
    JS_LOAD_NEXT_FREE_AT,
    JS_RETURN,
};

/* Added to a function of two arguments when one is the previous instruction's result, which is
 * then taken from a processor register instead of from memory. */
enum { JS_A_IS_LAST = JS_RETURN + 1, JS_B_IS_LAST = 2 * JS_A_IS_LAST };

/* Instruction i writes register i. Registers and fields are given as offsets in bytes. */
typedef struct {
    uint32_t opcode;
    uint32_t a; /* a register, or a load's field */
    uint32_t b;
    uint32_t c;
    double constant;
} js_instruction;

typedef struct {
    const char *rows[JS_LANES];
    const char *records[JS_LANES];
    const js_shop_view *shop;
    double now;
} js_pass;

/* Runs the code up to its JS_RETURN; the priorities are then in the last register. */
typedef void js_pass_fn(const js_instruction *code, const js_pass *pass, js_lanes *registers);

js_pass_fn js_pass_portable;
js_pass_fn js_pass_avx2; /* on x86-64 only */

#endif

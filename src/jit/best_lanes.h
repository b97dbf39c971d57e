/* The search for the best row, in IR that works on several rows at once. Each lane keeps its own
 * best, and the lanes are compared at the end. For use inside jit only. */
#ifndef JS_JIT_BEST_LANES_H
#define JS_JIT_BEST_LANES_H

#include "jit/arithmetic.h"

enum { JS_MOST_LANES = 8 };

typedef struct {
    LLVMValueRef priority;
    LLVMValueRef rank; /* the greatest with that priority; see js_rank_of */
} js_ir_best;

/* `order` has a place in the two vectors for each lane. */
LLVMValueRef js_ir_shuffle(js_ir *wide, LLVMValueRef a, LLVMValueRef b, const unsigned *order);

/* Turns a ticket into the bits of its rank, and a rank back. */
LLVMValueRef js_ir_flip_ticket(js_ir *ir, LLVMValueRef value);

/* The phis at the start of a loop that is entered from `entry`. */
js_ir_best js_ir_begin_best(js_ir *wide, LLVMBasicBlockRef entry);

/* Takes more rows into account, at the end of that loop. One whose priority is NaN is left out. */
js_ir_best js_ir_update_best(js_ir *wide, js_ir_best phis, js_ir_best rows);

/* Returns the best row's place from the function. `ir` is the scalar one. */
void js_ir_return_best(js_ir *ir, js_ir *wide, js_ir_best best);

#endif

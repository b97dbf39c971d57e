#include "jit/best_lanes.h"

#include "base/random.h"

#include <math.h>

LLVMValueRef js_ir_shuffle(js_ir *wide, LLVMValueRef a, LLVMValueRef b, const unsigned *order) {
    LLVMValueRef places[JS_MOST_LANES];
    for (unsigned lane = 0; lane < wide->lanes; lane++) {
        places[lane] = LLVMConstInt(wide->u32, order[lane], false);
    }
    return LLVMBuildShuffleVector(wide->builder, a, b, LLVMConstVector(places, wide->lanes), "");
}

LLVMValueRef js_ir_flip_ticket(js_ir *ir, LLVMValueRef value) {
    LLVMTypeRef bits = ir->lanes > 1 ? LLVMVectorType(ir->u64, ir->lanes) : ir->u64;
    return LLVMBuildSub(ir->builder, js_ir_splat(ir, js_ir_whole(ir, js_double_bits(DBL_MAX))),
                        LLVMBuildBitCast(ir->builder, value, bits, ""), "");
}

js_ir_best js_ir_begin_best(js_ir *wide, LLVMBasicBlockRef entry) {
    LLVMValueRef priority = js_ir_phi(wide, js_ir_real(wide, -INFINITY), entry);
    return (js_ir_best){priority, js_ir_phi(wide, js_ir_real(wide, 0), entry)};
}

/* The rank where `a predicate b`, and else 0. */
static LLVMValueRef rank_if(js_ir *wide, LLVMValueRef a, LLVMRealPredicate predicate,
                            LLVMValueRef b, LLVMValueRef rank) {
    return js_ir_compare_and_choose(wide, a, predicate, b, rank, js_ir_real(wide, 0));
}

/* Only AVX-512 has a maximum of whole numbers, which leaves the floating-point units to the rule.
 */
static LLVMValueRef greater_rank(js_ir *wide, LLVMValueRef a, LLVMValueRef b) {
    if (wide->lanes < JS_MOST_LANES) {
        return js_ir_max(wide, a, b);
    }
    LLVMTypeRef bits = LLVMVectorType(wide->u64, wide->lanes);
    a = LLVMBuildBitCast(wide->builder, a, bits, "");
    b = LLVMBuildBitCast(wide->builder, b, bits, "");
    LLVMValueRef is_greater = LLVMBuildICmp(wide->builder, LLVMIntSGT, a, b, "");
    return LLVMBuildBitCast(wide->builder, js_ir_choose_if(wide, is_greater, a, b), wide->real, "");
}

js_ir_best js_ir_update_best(js_ir *wide, js_ir_best phis, js_ir_best rows) {
    LLVMValueRef rank =
        greater_rank(wide, rank_if(wide, rows.priority, LLVMRealOGE, phis.priority, rows.rank),
                     rank_if(wide, rows.priority, LLVMRealULE, phis.priority, phis.rank));
    js_ir_best best = {js_ir_max(wide, rows.priority, phis.priority), rank};
    LLVMBasicBlockRef loop = LLVMGetInsertBlock(wide->builder);
    LLVMAddIncoming(phis.priority, &best.priority, &loop, 1);
    LLVMAddIncoming(phis.rank, &best.rank, &loop, 1);
    return best;
}

/* The greatest, in every lane. */
static LLVMValueRef greatest_of_lanes(js_ir *wide, LLVMValueRef vector) {
    for (unsigned distance = 1; distance < wide->lanes; distance *= 2) {
        unsigned order[JS_MOST_LANES] = {0};
        for (unsigned lane = 0; lane < wide->lanes; lane++) {
            order[lane] = lane ^ distance;
        }
        vector = js_ir_max(wide, vector, js_ir_shuffle(wide, vector, vector, order));
    }
    return vector;
}

void js_ir_return_best(js_ir *ir, js_ir *wide, js_ir_best best) {
    LLVMValueRef winner =
        greatest_of_lanes(wide, rank_if(wide, best.priority, LLVMRealOEQ,
                                        greatest_of_lanes(wide, best.priority), best.rank));
    LLVMValueRef ticket =
        js_ir_flip_ticket(ir, LLVMBuildExtractElement(ir->builder, winner, js_ir_whole(ir, 0), ""));
    LLVMBuildRet(ir->builder, LLVMBuildTrunc(ir->builder, ticket, ir->u32, ""));
}

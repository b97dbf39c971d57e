/* The inner loop of column_code.h, compiled once for each instruction set. Before including it,
 * define CHOOSE, its name, LANES, and MAX, MIN and ROOT on `vector`. */
#include "rule/column_code.h"

#include <math.h>

enum { VECTORS = 4, ROWS = VECTORS * LANES };
_Static_assert(JS_COLUMN_GROUP % ROWS == 0, "a pass stays within the columns");

typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));
typedef int64_t lane_mask __attribute__((vector_size(sizeof(vector))));

#define ALL(value) ((value) - (vector){0})
#define WHERE(mask, yes, no)                                                                       \
    ((vector)(((lane_mask)(mask) & (lane_mask)(yes)) | (~(lane_mask)(mask) & (lane_mask)(no))))
#define EACH(statement) _Pragma("GCC unroll 4") for (size_t k = 0; k < VECTORS; k++) statement

#define ARGUMENT(i) operands[in->arguments[i]][k]
#define ADD(a, b) ((a) + (b))
#define SUB(a, b) ((a) - (b))
#define MUL(a, b) ((a) * (b))
#define DIV(a, b) WHERE((b) == 0, ALL(1), (a) / (b))
#define IFPOS(a, b) WHERE((a) > 0, b, ARGUMENT(2))
#define NEG(a) (-(a))
#define ABS(a) ((vector)((lane_mask)(a) & INT64_MAX))
#define SQRT(a) ROOT(ABS(a))

/* It costs so much that the lanes past the queue's end are left out. */
static __attribute__((noinline)) void take_exp(vector *values, size_t rows) {
    for (size_t row = 0; row < ROWS && row < rows; row++) {
        values[row / LANES][row % LANES] = exp(values[row / LANES][row % LANES]);
    }
}

// clang-format off
/* NOLINTBEGIN(bugprone-macro-parentheses): a label takes none */
#define HANDLE_BY(label, work)                                                                     \
    label: work; goto *handlers[(++in)->opcode];                                                   \
    label##_stored: work;                                                                          \
    out = operands[in->result]; EACH(out[k] = last[k]); goto *handlers[(++in)->opcode];
#define HANDLE(label, value) HANDLE_BY(label, EACH(last[k] = value))
/* Through memory, or `last` would have to outlive a call, and could never stay in registers. */
#define HANDLE_EXP(label, value)                                                                   \
    HANDLE_BY(label, EACH(spare[k] = value); take_exp(spare, count - first); EACH(last[k] = spare[k]))
#define HANDLE_ONE(label, function)                                                                \
    HANDLE(label, function(ARGUMENT(0))) HANDLE(label##_a, function(last[k]))
#define HANDLE_TWO(label, function)                                                                \
    HANDLE(label, function(ARGUMENT(0), ARGUMENT(1)))                                              \
    HANDLE(label##_a, function(last[k], ARGUMENT(1)))                                              \
    HANDLE(label##_b, function(ARGUMENT(0), last[k]))
#define ENTRY(opcode, label) [opcode] = &&label, [(opcode) + JS_IS_STORED] = &&label##_stored
#define ONE(op, label) ENTRY(op, label), ENTRY((op) + JS_FIRST_IS_LAST, label##_a)
#define TWO(op, label) ONE(op, label), ENTRY((op) + JS_SECOND_IS_LAST, label##_b)
/* NOLINTEND(bugprone-macro-parentheses) */
// clang-format on

/* Each lane's greatest priority so far, and the greatest rank that has it. */
typedef struct {
    vector priority;
    vector rank;
} leaders;

static inline leaders with_rows(leaders l, vector priority, vector rank) {
    return (leaders){MAX(priority, l.priority), MAX(WHERE(priority >= l.priority, rank, ALL(0)),
                                                    WHERE(priority <= l.priority, l.rank, ALL(0)))};
}

/* A NaN has to tie with minus infinity, and a row past the end has to lose to both. */
static inline __attribute__((always_inline)) leaders with_pass(leaders l, const vector *priorities,
                                                               const vector *ranks, size_t rows) {
    static const double places[ROWS]
        __attribute__((aligned(sizeof(vector)))) = {0, 1, 2, 3, 4, 5, 6, 7};
    leaders own[VECTORS];
    EACH(own[k] = ((leaders){MAX(priorities[k], ALL(-INFINITY)), ranks[k]}));
    if (rows < ROWS) {
        EACH({
            lane_mask is_row = *(const vector *)places < (double)rows - (double)(k * LANES);
            own[k].priority = WHERE(is_row, own[k].priority, ALL(-INFINITY));
            own[k].rank = WHERE(is_row, own[k].rank, ALL(0));
        });
    }
    vector greatest = l.priority;
    EACH(greatest = MAX(greatest, own[k].priority));
    vector rank = WHERE(l.priority == greatest, l.rank, ALL(0));
    EACH(rank = WHERE(own[k].priority == greatest, MAX(rank, own[k].rank), rank));
    return (leaders){greatest, rank};
}

static inline uint32_t place_of_best(leaders l) {
    _Pragma("GCC unroll 3") for (size_t distance = 1; distance < LANES; distance *= 2) {
        leaders other = l;
        _Pragma("GCC unroll 8") for (size_t lane = 0; lane < LANES; lane++) {
            other.priority[lane] = l.priority[lane ^ distance];
            other.rank[lane] = l.rank[lane ^ distance];
        }
        l = with_rows(l, other.priority, other.rank);
    }
    return js_place_of_rank(l.rank[0]);
}

// clang-format off
#ifndef __clang__ /* gcc would merge the handlers' ends, which adds a jump to each */
__attribute__((optimize("no-crossjumping")))
#endif
uint32_t CHOOSE(const void *columns, uint32_t count, double now, const js_shop_view *shop,
                const void *context) {
    static const void *const handlers[] = {
        TWO(JS_OP_ADD, add), TWO(JS_OP_SUB, sub), TWO(JS_OP_MUL, mul), TWO(JS_OP_DIV, div),
        TWO(JS_OP_MAX, max), TWO(JS_OP_MIN, min), TWO(JS_OP_IFPOS, ifpos), ONE(JS_OP_NEG, neg),
        ONE(JS_OP_ABS, abs), ONE(JS_OP_SQRT, sqrt), ONE(JS_OP_EXP, exp),
        [JS_COLUMNS_END] = &&end, [JS_COLUMNS_END + JS_FIRST_IS_LAST] = &&end_a,
    };
    const js_column_code *code = context;
    vector *operands[code->operands];
    vector own[code->operands - code->columns + 1][VECTORS];
    for (size_t i = code->columns; i < code->operands; i++) {
        operands[i] = own[i - code->columns];
    }
    for (size_t i = 0; i < code->shared_count; i++) {
        double value = js_shared_value(&code->shared[i], now, shop);
        EACH(own[i][k] = ALL(value));
    }
    vector spare[VECTORS];
    leaders best = {ALL(-INFINITY), ALL(0)};
    for (size_t first = 0; first < count; first += ROWS) {
        for (size_t i = 0; i < code->columns; i++) {
            operands[i] = (vector *)(((double *const *)columns)[i] + first);
        }
        const js_column_instruction *in = code->instructions;
        vector last[VECTORS] = {0};
        vector *out = NULL;
        goto *handlers[in->opcode];

        HANDLE_TWO(add, ADD) HANDLE_TWO(sub, SUB) HANDLE_TWO(mul, MUL) HANDLE_TWO(div, DIV)
        HANDLE_TWO(max, MAX) HANDLE_TWO(min, MIN) HANDLE_TWO(ifpos, IFPOS) HANDLE_ONE(neg, NEG)
        HANDLE_ONE(abs, ABS) HANDLE_ONE(sqrt, SQRT)
        HANDLE_EXP(exp, ARGUMENT(0)) HANDLE_EXP(exp_a, last[k])
    end:
        EACH(last[k] = ARGUMENT(0));
    end_a:
        best = with_pass(best, last, operands[0], count - first);
    }
    return place_of_best(best);
}
// clang-format on

/* The interpreter for a queue that is stored as columns. Each instruction works on several whole
 * vectors of rows, so that dispatching it costs little for each. */
#ifndef JS_RULE_COLUMN_CODE_H
#define JS_RULE_COLUMN_CODE_H

#include "base/vectors.h"
#include "rule/split.h"

typedef struct js_column_code js_column_code;

/* For a split program that has a `rest`. Free it with free(). */
js_column_code *js_column_code_create(const js_split_program *split, js_error *error);

/* Its context is the code. */
js_choose_fn js_column_interpreter(js_vectors vectors);

/* The rest is for column_code.c and the passes only. */

enum {
    JS_COLUMNS_END = JS_OP_COUNT,
    /* An argument is the result of the instruction before, which is still in processor registers.
     */
    JS_FIRST_IS_LAST = JS_COLUMNS_END + 1,
    JS_SECOND_IS_LAST = 2 * JS_FIRST_IS_LAST,
    JS_IS_STORED = 3 * JS_FIRST_IS_LAST /* a later instruction needs its result too */
};

/* Operands are numbered: the columns, the values that all rows share, and the stored results. */
typedef struct {
    uint32_t opcode;
    uint32_t arguments[JS_MAX_ARITY];
    uint32_t result;
} js_column_instruction;

struct js_column_code {
    size_t columns;
    size_t shared_count;
    size_t operands;
    js_step *shared; /* constants and inputs */
    js_column_instruction *instructions;
};

uint32_t js_choose_in_columns_portable(const void *columns, uint32_t count, double now,
                                       const js_shop_view *shop, const void *context);
uint32_t js_choose_in_columns_avx2(const void *columns, uint32_t count, double now,
                                   const js_shop_view *shop, const void *context);
uint32_t js_choose_in_columns_avx512(const void *columns, uint32_t count, double now,
                                     const js_shop_view *shop, const void *context);

#endif

/* A sequencing program in two parts, for a long queue that is stored as columns. What stays the
 * same while an operation waits is worked out once and kept in a column. The rest is worked out for
 * each decision, on many rows at once. */
#ifndef JS_RULE_SPLIT_H
#define JS_RULE_SPLIT_H

#include "rule/program.h"

enum {
    JS_MOST_COLUMNS = 48,
    JS_COLUMN_GROUP = 32 /* a column may be read up to a multiple of this many rows */
};

/* The columns are the rows' ranks, then the kept values, and then the prepared inputs. */
typedef struct js_split_program {
    js_program once;
    size_t kept_count;
    uint32_t kept[JS_MOST_COLUMNS]; /* steps of `once` */
    size_t prepared_count;
    js_input prepared[JS_MOST_COLUMNS];
    /* Its inputs are the clock's and the shop's. A JS_OP_TERMINAL reads the column of that number.
     * It has no steps if the rule is too large. */
    js_program rest;
} js_split_program;

bool js_program_split(js_split_program *split, const js_program *program, js_error *error);
void js_split_program_destroy(js_split_program *split);

/* Writes a row's rank and kept values to `first`, and on at that distance. */
void js_split_fill(const js_split_program *split, const js_waiting *row, double *first,
                   size_t stride);

/* Of one row, whose inputs are prepared. */
double js_split_priority(const js_split_program *split, const js_waiting *row, double now,
                         const js_shop_view *shop);

/* Of a constant or an input in the `rest`, which is the same for all rows. */
static inline double js_shared_value(const js_step *step, double now, const js_shop_view *shop) {
    if (step->op == JS_OP_CONSTANT || step->input == JS_INPUT_NOW) {
        return step->op == JS_OP_CONSTANT ? step->constant : now;
    }
    return *(const double *)((const char *)shop + js_inputs[step->input].offset);
}

static inline size_t js_column_count(const js_split_program *split) {
    return 1 + split->kept_count + split->prepared_count;
}

#endif

/* The interpreter: runs a program as flat register code, on several rows in each pass. */
#ifndef JS_RULE_INTERPRET_H
#define JS_RULE_INTERPRET_H

#include "rule/program.h"

typedef struct js_bytecode js_bytecode;

js_bytecode *js_bytecode_create(const js_program *program, js_error *error);
void js_bytecode_destroy(js_bytecode *bytecode);

/* Valid until the bytecode is destroyed. It uses the widest instructions that help on this CPU. */
js_chooser js_bytecode_chooser(const js_bytecode *bytecode);

/* The same with only the instructions that every CPU has. */
js_chooser js_bytecode_portable_chooser(const js_bytecode *bytecode);

/* A step whose value is wanted, and the slot for it. */
typedef struct {
    uint32_t step;
    uint32_t slot;
} js_outlet;

/* Runs a program of one or more steps on each of a decision's rows, and copies the outlets. */
void js_bytecode_tabulate(const js_bytecode *bytecode, const js_outlet *outlets,
                          size_t outlet_count, const void *rows, uint32_t count, double now,
                          const js_shop_view *shop, double *out, size_t row_length);

#endif

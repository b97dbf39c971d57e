#include "rule/split.h"

#include "base/memory.h"

enum { MOST_STEPS = 512 }; /* the interpreter keeps a group of rows on its stack for each */

typedef enum {
    CONSTANT,
    FIXED,     /* while the operation waits */
    NEXT_FREE, /* a part of the least free_at, as program.c spells that out */
    PREPARED,
    CHANGING
} step_kind;

typedef struct {
    step_kind kind;
    bool in_rest;
    bool in_once;
    uint32_t place; /* in the part that is being made */
} step_use;

static step_kind kind_of_input(const js_input_info *input) {
    if (input->source == JS_FROM_CLOCK || input->source == JS_FROM_SHOP) {
        return CHANGING;
    }
    if (input->as_free_at) {
        return NEXT_FREE;
    }
    return js_is_prepared(input) ? PREPARED : FIXED;
}

static step_kind kind_of(const js_step *step, const step_use *uses) {
    if (step->op == JS_OP_CONSTANT || step->op == JS_OP_INPUT) {
        return step->op == JS_OP_INPUT ? kind_of_input(&js_inputs[step->input]) : CONSTANT;
    }
    bool is_fixed = true;
    bool is_next_free = step->op == JS_OP_MIN;
    for (size_t i = 0; i < js_functions[step->op].arity; i++) {
        is_fixed &= uses[step->arguments[i]].kind <= FIXED;
        is_next_free &= uses[step->arguments[i]].kind == NEXT_FREE;
    }
    if (is_next_free) {
        return NEXT_FREE;
    }
    return is_fixed ? FIXED : CHANGING;
}

/* Long queues outgrow the nearest cache, so a cheap step on other columns beats one of its own. */
static bool is_cheaper_than_a_column(const js_step *step, const step_use *uses) {
    bool is = step->op != JS_OP_INPUT && step->op != JS_OP_DIV && step->op != JS_OP_SQRT &&
              step->op != JS_OP_EXP;
    for (size_t i = 0; i < js_functions[step->op].arity; i++) {
        is &= uses[step->arguments[i]].in_rest || uses[step->arguments[i]].kind == CONSTANT;
    }
    return is;
}

static void mark_arguments(const js_step *step, step_use *uses, bool in_rest, bool in_once) {
    for (size_t i = 0; i < js_functions[step->op].arity; i++) {
        uses[step->arguments[i]].in_rest |= in_rest;
        uses[step->arguments[i]].in_once |= in_once;
    }
}

/* Returns how many columns there are. */
static size_t find_uses(const js_program *program, step_use *uses) {
    const js_step *steps = program->steps;
    for (size_t i = 0; i < program->length; i++) {
        uses[i].kind = kind_of(&steps[i], uses);
    }
    uses[program->length - 1].in_rest = true;
    for (size_t i = program->length; i-- > 0;) {
        mark_arguments(&steps[i], uses, uses[i].in_rest && uses[i].kind == CHANGING, false);
    }
    size_t columns = 1;
    for (size_t i = program->length; i-- > 0;) {
        step_use *use = &uses[i];
        if (use->in_rest && use->kind == FIXED && is_cheaper_than_a_column(&steps[i], uses)) {
            use->kind = CHANGING;
            mark_arguments(&steps[i], uses, true, false);
        }
        use->in_once |= use->in_rest && use->kind == FIXED;
        mark_arguments(&steps[i], uses, false, use->in_once);
        columns += use->in_rest && use->kind != CONSTANT && use->kind != CHANGING;
    }
    return columns;
}

static void add_step(js_program *part, js_step step, step_use *uses, size_t number) {
    for (size_t i = 0; i < js_functions[step.op].arity; i++) {
        step.arguments[i] = uses[step.arguments[i]].place;
    }
    uses[number].place = (uint32_t)part->length;
    part->steps[part->length++] = step;
}

static void make_parts(js_split_program *split, const js_program *program, step_use *uses) {
    for (size_t i = 0; i < program->length; i++) {
        if (uses[i].in_once) {
            add_step(&split->once, program->steps[i], uses, i);
        }
        if (uses[i].in_rest && uses[i].kind == FIXED) {
            split->kept[split->kept_count++] = uses[i].place;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < program->length; i++) {
        js_step step = program->steps[i];
        if (!uses[i].in_rest) {
            continue;
        }
        if (uses[i].kind == FIXED) {
            step = (js_step){.op = JS_OP_TERMINAL, .input = (uint16_t)++kept};
        } else if (uses[i].kind == PREPARED || uses[i].kind == NEXT_FREE) {
            split->prepared[split->prepared_count++] =
                uses[i].kind == PREPARED ? step.input : JS_INPUT_NEXT_FREE_AT;
            step = (js_step){.op = JS_OP_TERMINAL, .input = (uint16_t)(js_column_count(split) - 1)};
        }
        add_step(&split->rest, step, uses, i);
    }
}

bool js_program_split(js_split_program *split, const js_program *program, js_error *error) {
    step_use *uses = js_array(program->length, sizeof *uses);
    *split = (js_split_program){.once.steps = js_array(program->length, sizeof(js_step)),
                                .rest.steps = js_array(program->length, sizeof(js_step))};
    bool ok = (uses && split->once.steps && split->rest.steps) || js_out_of_memory(error);
    if (ok && program->length <= MOST_STEPS && find_uses(program, uses) <= JS_MOST_COLUMNS) {
        make_parts(split, program, uses);
    }
    free(uses);
    return ok;
}

void js_split_program_destroy(js_split_program *split) {
    js_program_destroy(&split->once);
    js_program_destroy(&split->rest);
}

static double input_of(const js_input_info *input, const js_waiting *row) {
    const char *record =
        input->source == JS_FROM_ROW ? (const char *)row : (const char *)row->operation;
    const void *field = record + input->offset;
    return input->type == JS_FIELD_DOUBLE ? *(const double *)field : *(const uint16_t *)field;
}

static double apply(const js_step *step, const double *values) {
    const uint32_t *a = step->arguments;
    return js_apply(step->op, (double[]){values[a[0]], values[a[1]], values[a[2]]});
}

void js_split_fill(const js_split_program *split, const js_waiting *row, double *first,
                   size_t stride) {
    double values[split->once.length + 1];
    for (size_t i = 0; i < split->once.length; i++) {
        const js_step *step = &split->once.steps[i];
        if (step->op == JS_OP_INPUT) {
            values[i] = input_of(&js_inputs[step->input], row);
        } else if (step->op == JS_OP_CONSTANT) {
            values[i] = step->constant;
        } else {
            values[i] = apply(step, values);
        }
    }
    *first = js_rank_of(row->ticket);
    for (size_t i = 0; i < split->kept_count; i++) {
        first[(1 + i) * stride] = values[split->kept[i]];
    }
}

double js_split_priority(const js_split_program *split, const js_waiting *row, double now,
                         const js_shop_view *shop) {
    double columns[JS_MOST_COLUMNS];
    double values[MOST_STEPS];
    double last = 0;
    js_split_fill(split, row, columns, 1);
    for (size_t i = 0; i < split->prepared_count; i++) {
        columns[1 + split->kept_count + i] = input_of(&js_inputs[split->prepared[i]], row);
    }
    for (size_t i = 0; i < split->rest.length; i++) {
        const js_step *step = &split->rest.steps[i];
        if (js_functions[step->op].arity > 0) {
            last = apply(step, values);
        } else {
            last = step->op == JS_OP_TERMINAL ? columns[step->input]
                                              : js_shared_value(step, now, shop);
        }
        values[i] = last;
    }
    return last;
}

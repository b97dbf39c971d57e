#include "bench/c_source.h"

#include "base/random.h"

#include <inttypes.h>

/* EITHER and PICK discourage each compiler from turning a choice that it cannot predict into a
 * branch. */
static const char prelude[] =
    "#include <math.h>\n"
    "#include <stdint.h>\n"
    "#ifdef __clang__\n"
    "#define EITHER(c) __builtin_unpredictable(c)\n"
    "#define PICK(c, a, b) (EITHER(c) ? a : b)\n"
    "#else\n"
    "#define EITHER(c) (c)\n"
    "#define PICK(c, a, b) (b ^ ((a ^ b) & -(uint64_t)(c)))\n"
    "#endif\n"
    "#define AT(type, base, offset) (*(type const *)((base) + (offset)))\n"
    "#define BITS(bits) ((union { uint64_t u; double d; }){bits}.d)\n"
    "#define DIVIDE(a, b) (EITHER(b == 0) ? 1 : a / b)\n"
    "#define MAX(a, b) (EITHER(a > b) ? a : b)\n"
    "#define MIN(a, b) (EITHER(a < b) ? a : b)\n"
    "#define IFPOS(c, a, b) (EITHER(c > 0) ? a : b)\n"
    "#define ADD(a, b) (a + b)\n"
    "#define SUB(a, b) (a - b)\n"
    "#define MUL(a, b) (a * b)\n"
    "#define ROOT(a) sqrt(fabs(a))\n"
    "typedef uint32_t choose_fn(const char *, uint32_t, double, const char *, const void *);\n";

static const char *const spellings[JS_OP_COUNT] = {
    [JS_OP_ADD] = "ADD", [JS_OP_SUB] = "SUB",   [JS_OP_MUL] = "MUL",     [JS_OP_DIV] = "DIVIDE",
    [JS_OP_MAX] = "MAX", [JS_OP_MIN] = "MIN",   [JS_OP_NEG] = "-",       [JS_OP_ABS] = "fabs",
    [JS_OP_EXP] = "exp", [JS_OP_SQRT] = "ROOT", [JS_OP_IFPOS] = "IFPOS",
};

static void write_input(const js_input_info *input, js_text *text) {
    static const char *const types[] = {
        [JS_FIELD_DOUBLE] = "double", [JS_FIELD_U16] = "uint16_t", [JS_FIELD_U32] = "uint32_t"};
    static const char *const bases[] = {[JS_FROM_SHOP] = "shop",
                                        [JS_FROM_ROW] = "row",
                                        [JS_FROM_OPERATION] = "record",
                                        [JS_FROM_MACHINE] = "record"};
    if (input->source == JS_FROM_CLOCK) {
        js_text_add(text, "now");
    } else {
        js_text_printf(text, "%s(AT(%s, %s, %zu))%s", input->as_free_at ? "free_at[" : "",
                       types[input->type], bases[input->source], input->offset,
                       input->as_free_at ? "]" : "");
    }
}

static void write_step(const js_step *step, size_t number, js_text *text) {
    js_text_printf(text, "        double v%zu = ", number);
    if (step->op == JS_OP_CONSTANT) {
        js_text_printf(text, "BITS(%" PRIu64 "u)", js_double_bits(step->constant));
    } else if (step->op == JS_OP_INPUT) {
        write_input(&js_inputs[step->input], text);
    } else {
        js_text_add(text, spellings[step->op]);
        for (size_t i = 0; i < js_functions[step->op].arity; i++) {
            js_text_printf(text, "%sv%u", i == 0 ? "(" : ", ", step->arguments[i]);
        }
        js_text_add(text, ")");
    }
    js_text_add(text, ";\n");
}

static void write_function(const js_program *program, size_t number, js_text *text) {
    bool sequencing = program->kind == JS_JSR;
    js_text_printf(text,
                   "static uint32_t choose_%zu(const char *row, uint32_t count, double now,\n"
                   "                           const char *shop, const void *context) {\n"
                   "    const double *free_at = AT(const double *, shop, %zu);\n"
                   "    double best = -INFINITY;\n"
                   "    uint64_t choice = %s, place = 0;\n"
                   "    do {\n",
                   number, offsetof(js_shop_view, free_at), sequencing ? "UINT64_MAX" : "0");
    if (sequencing) {
        js_text_printf(text, "        const char *record = AT(const char *, row, %zu);\n",
                       offsetof(js_waiting, operation));
    } else {
        js_text_printf(text,
                       "        const char *record = AT(const char *, shop, %zu) +\n"
                       "                             AT(uint32_t, row, %zu) * %zuul;\n",
                       offsetof(js_shop_view, machines), offsetof(js_candidate, machine),
                       sizeof(js_machine));
    }
    for (size_t i = 0; i < program->length; i++) {
        write_step(&program->steps[i], i, text);
    }
    js_text_printf(text, "        double priority = v%zu;\n", program->length - 1);
    if (sequencing) {
        js_text_printf(text,
                       "        priority = MAX(priority, -INFINITY);\n"
                       "        uint64_t ticket = AT(uint64_t, row, %zu);\n"
                       "        uint64_t lower = MIN(ticket, choice);\n"
                       "        choice = PICK(priority >= best, lower, choice);\n"
                       "        choice = PICK(priority > best, ticket, choice);\n",
                       offsetof(js_waiting, ticket));
    } else {
        js_text_add(text, "        choice = PICK(priority > best, place, choice);\n");
    }
    js_text_printf(text,
                   "        best = MAX(priority, best);\n"
                   "        row += %zu;\n"
                   "    } while (++place < count);\n"
                   "    return (uint32_t)choice;\n"
                   "}\n",
                   sequencing ? sizeof(js_waiting) : sizeof(js_candidate));
}

void js_c_source_write(const js_program *programs, size_t count, js_text *text) {
    js_text_add(text, prelude);
    for (size_t i = 0; i < count; i++) {
        write_function(&programs[i], i, text);
    }
    js_text_add(text, "choose_fn *const choosers[] = {\n");
    for (size_t i = 0; i < count; i++) {
        js_text_printf(text, "    choose_%zu,\n", i);
    }
    js_text_add(text, "};\n");
}

#include "export/c_file.h"

#include "base/number.h"
#include "rule/program.h"

#include <math.h>
#include <string.h>

static const char prelude[] =
    "\n#include <float.h>\n#include <math.h>\n\n"
    "/* Decisions equal the simulator's only under plain IEEE double arithmetic. Every value is\n"
    " * volatile, so that no compiler fuses or reorders the steps, whatever its flags. */\n"
    "#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)\n"
    "#error \"build this file without -ffast-math, -Ofast and -ffinite-math-only\"\n"
    "#endif\n"
    "#if DBL_MANT_DIG != 53 || (defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD == 2)\n"
    "#error \"this file needs 64-bit arithmetic; on 32-bit x86 add -msse2 -mfpmath=sse\"\n"
    "#endif\n"
    "#if defined(__clang__) && __clang_major__ >= 11\n"
    "#pragma float_control(precise, on)\n"
    "#endif\n"
    "typedef char build_without_fsingle_precision_constant[sizeof 0.5 == sizeof(double) ? 1 : "
    "-1];\n\n"
    "/* The caller may have traps on, or round in another way. That is set aside for each call. "
    "*/\n"
    "#if defined(__GNUC__) && defined(__SSE2_MATH__)\n"
    "typedef unsigned jitshop_settings;\n"
    "static void jitshop_hold(jitshop_settings *saved) {\n"
    "    __asm__ volatile(\"stmxcsr %0\" : \"=m\"(*saved) : : \"memory\");\n"
    "    const jitshop_settings plain = 0x1F80 | (*saved & 0x3F);\n"
    "    if (plain != *saved) {\n"
    "        __asm__ volatile(\"ldmxcsr %0\" : : \"m\"(plain) : \"memory\");\n"
    "    }\n"
    "}\n"
    "static void jitshop_restore(const jitshop_settings *saved) {\n"
    "    __asm__ volatile(\"ldmxcsr %0\" : : \"m\"(*saved) : \"memory\");\n"
    "}\n"
    "#elif defined(__GNUC__) && defined(__aarch64__)\n"
    "typedef uint64_t jitshop_settings;\n"
    "static void jitshop_hold(jitshop_settings *saved) {\n"
    "    __asm__ volatile(\"mrs %0, fpcr\\n\\tmsr fpcr, xzr\" : \"=r\"(*saved) : : \"memory\");\n"
    "}\n"
    "static void jitshop_restore(const jitshop_settings *saved) {\n"
    "    __asm__ volatile(\"msr fpcr, %0\" : : \"r\"(*saved) : \"memory\");\n"
    "}\n"
    "#else\n"
    "#include <fenv.h>\n"
    "typedef fenv_t jitshop_settings;\n"
    "static void jitshop_hold(jitshop_settings *saved) {\n"
    "    fegetenv(saved);\n"
    "    fesetenv(FE_DFL_ENV);\n"
    "}\n"
    "static void jitshop_restore(const jitshop_settings *saved) {\n"
    "    fesetenv(saved);\n"
    "}\n"
    "#endif\n\n";

/* $a, $b and $c stand for the arguments. */
static const char *const spellings[JS_OP_COUNT] = {
    [JS_OP_ADD] = "$a + $b",
    [JS_OP_SUB] = "$a - $b",
    [JS_OP_MUL] = "$a * $b",
    [JS_OP_DIV] = "$b == 0 ? 1 : $a / $b",
    [JS_OP_MAX] = "$a > $b ? $a : $b",
    [JS_OP_MIN] = "$a < $b ? $a : $b",
    [JS_OP_NEG] = "-$a",
    [JS_OP_ABS] = "fabs($a)",
    [JS_OP_SQRT] = "sqrt(fabs($a))",
    [JS_OP_EXP] = "exp($a)",
    [JS_OP_IFPOS] = "$a > 0 ? $b : $c",
};

/* Hexadecimal, since C leaves the last bit of a decimal to the compiler. */
static void write_constant(double value, js_text *text) {
    if (isfinite(value)) {
        js_text_printf(text, "%a /* %s */", value, js_number_format(value).digits);
    } else if (isnan(value)) {
        js_text_add(text, "NAN");
    } else {
        js_text_add(text, value > 0 ? "HUGE_VAL" : "-HUGE_VAL");
    }
}

static void write_step(const js_step *step, size_t number, js_text *text) {
    js_text_printf(text, "    volatile double v%zu = ", number);
    if (step->op == JS_OP_CONSTANT) {
        write_constant(step->constant, text);
    } else if (step->op == JS_OP_TERMINAL) {
        js_text_printf(text, "row->%s", js_terminals[step->input].name);
    }
    for (const char *at = spellings[step->op]; at && *at; at++) {
        if (*at == '$') {
            js_text_printf(text, "v%u", step->arguments[*++at - 'a']);
        } else {
            js_text_add_bytes(text, at, 1);
        }
    }
    js_text_add(text, ";\n");
}

static void write_rule(const js_export_plan *plan, const js_program *program, js_text *text) {
    const char *noun = js_export_noun(plan->version, program->kind);
    js_row_type type = js_export_row_type(plan, program->kind);
    js_text_printf(text, "\nstatic double %s_formula(const %s *row) {\n", noun, type.name);
    for (size_t i = 0; i < program->length; i++) {
        write_step(&program->steps[i], i, text);
    }
    js_text_printf(text, "%s    return v%zu;\n}\n\n",
                   JS_SET_COUNT(program->terminals) > 0 ? "" : "    (void)row;\n",
                   program->length - 1);
    js_text_printf(text,
                   "static double %s_priority(const %s *row) {\n"
                   "    jitshop_settings saved;\n"
                   "    jitshop_hold(&saved);\n"
                   "    volatile double priority = %s_formula(row);\n"
                   "    jitshop_restore(&saved);\n"
                   "    return priority;\n"
                   "}\n\n",
                   noun, type.name, noun);
    js_text_printf(
        text,
        "static size_t best_%s(const %s *rows, size_t count) {\n"
        "    jitshop_settings saved;\n"
        "    jitshop_hold(&saved);\n"
        "    volatile size_t choice = 0;\n"
        "    double best = -HUGE_VAL;\n"
        "    double best_order = HUGE_VAL;\n"
        "    for (size_t i = 0; i < count; i++) {\n"
        "        double priority = %s_formula(&rows[i]);\n"
        "        priority = priority > -HUGE_VAL ? priority : -HUGE_VAL;\n"
        "        if (priority > best || (priority == best && rows[i].order < best_order)) {\n"
        "            choice = i;\n"
        "            best = priority;\n"
        "            best_order = rows[i].order;\n"
        "        }\n"
        "    }\n"
        "    jitshop_restore(&saved);\n"
        "    return choice;\n"
        "}\n\n",
        noun, type.name, noun);
    js_text_printf(text,
                   "double %s_%s_priority(const %s *%s) {\n"
                   "    return %s_priority(%s);\n}\n\n",
                   plan->prefix, noun, type.name, noun, noun, noun);
    js_text_printf(text,
                   "size_t %s_best_%s(const %s *%ss, size_t count) {\n"
                   "    return best_%s(%ss, count);\n}\n",
                   plan->prefix, noun, type.name, noun, noun, noun);
}

/* A question mark could start a trigraph. */
static void write_character(char character, js_text *text) {
    if (character >= ' ' && character <= '~' && !strchr("\"'\\?", character)) {
        js_text_add_bytes(text, &character, 1);
    } else {
        js_text_printf(text, "\\%03o", (unsigned char)character);
    }
}

/* C99 promises string literals of 4095 characters, so a longer text is a list. */
static void write_text(const char *string, size_t number, js_text *text) {
    bool listed = strlen(string) > 4000;
    js_text_printf(text, "static const char text%zu[] = %s", number, listed ? "{" : "\"");
    for (size_t i = 0; string[i]; i++) {
        js_text_add(text, listed && i % 16 == 0 ? "\n    " : "");
        js_text_add(text, listed ? "'" : "");
        write_character(string[i], text);
        js_text_add(text, listed ? "'," : "");
    }
    js_text_add(text, listed ? "0};\n" : "\";\n");
}

static void write_about(const js_export_plan *plan, const char *functions, js_text *text) {
    js_text_printf(text, "{\n    %zu,", plan->version);
    for (size_t i = 0; i < JS_ABOUT_COUNT; i++) {
        js_text_printf(text, " text%zu,", i);
    }
    js_text_printf(text, "\n    %s, \"%s\"}", functions, plan->routing);
}

/* A loader does not know the rows' types, so the description has functions that take any. */
static void write_description_with_rows(const js_export_plan *plan, js_text *text) {
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        const char *noun = js_export_noun(plan->version, kind);
        js_row_type type = js_export_row_type(plan, kind);
        js_text_printf(text,
                       "\nstatic double priority%u(const void *row) {\n"
                       "    return %s_priority((const %s *)row);\n}\n\n"
                       "static size_t best%u(const void *rows, size_t count) {\n"
                       "    return best_%s((const %s *)rows, count);\n}\n\n",
                       kind, noun, type.name, kind, noun, type.name);
        write_text(plan->row_names[kind], JS_ABOUT_COUNT + (size_t)kind, text);
    }
    js_text_add(text, "\nstatic const jitshop_export_with_rows whole = {");
    write_about(plan, "NULL, NULL, NULL, NULL", text);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_text_printf(text, ",\n    {text%zu, %zu, priority%u, best%u}",
                       JS_ABOUT_COUNT + (size_t)kind, plan->layouts[kind].length, kind, kind);
    }
    js_text_add(text, "}");
}

void js_export_write_c(const js_export_plan *plan, js_text *text) {
    js_export_write_header(plan, text);
    js_text_add(text, prelude);
    for (size_t i = 0; i < JS_ABOUT_COUNT; i++) {
        write_text(plan->about[i], i, text);
    }
    write_rule(plan, &plan->programs[JS_JSR], text);
    write_rule(plan, &plan->programs[JS_MAR], text);
    const char *about = "about";
    if (js_names_its_rows(plan->version)) {
        about = "whole.about";
        write_description_with_rows(plan, text);
    } else {
        js_text_add(text, "\nstatic const jitshop_export about = ");
        write_about(plan, "operation_priority, best_operation, machine_priority, best_machine",
                    text);
    }
    js_text_printf(text, ";\n\nconst jitshop_export *%s_describe(void) {\n    return &%s;\n}\n\n",
                   plan->prefix, about);
    js_text_printf(text,
                   "/* Weak, so that several policies link into one program. */\n"
                   "#if defined(__GNUC__) && defined(__ELF__)\n"
                   "__attribute__((weak)) const jitshop_export *" JS_EXPORT_ENTRY "(void);\n"
                   "const jitshop_export *" JS_EXPORT_ENTRY "(void) {\n"
                   "    return &%s;\n}\n#endif\n",
                   about);
}

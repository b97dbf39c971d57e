/* An export's declarations, as C. */
#include "export/c_file.h"

#include "base/memory.h"
#include "export/contents.h"

#include <stdio.h>
#include <string.h>

static const char opening[] =
    "/* A dispatching policy, made by " JS_EXPORT_MARK ".\n"
    " *\n"
    " * The highest priority wins, and NaN counts as minus infinity. The functions keep no state\n"
    " * and allocate nothing, so any number of threads may call them. */\n";

static const char pulling[] =
    "/* This policy pulls: an operation waits for all its machines, and one that falls idle takes\n"
    " * its best. The dispatcher of libjitshop does that for you. */\n";

static const char description[] =
    "/* All strings are UTF-8, and \"\" where nothing is known. */\n"
    "typedef struct jitshop_export {\n"
    "    uint64_t interface_version; /* later versions only add */\n"
    "    const char *generator;\n"
    "    const char *name;\n"
    "    const char *jsr; /* the formula for operations */\n"
    "    const char *mar; /* the formula for machines */\n"
    "    const char *jsr_terminals; /* those that it reads, such as \"PT,W\" */\n"
    "    const char *mar_terminals;\n"
    "    const char *objectives; /* its training scores, such as \"wt_mean=150,t_max=700\" */\n"
    "    const char *trained_on; /* the scenarios or files of jobs */\n"
    "    double (*operation_priority)(const jitshop_operation_terminals *operation);\n"
    "    size_t (*best_operation)(const jitshop_operation_terminals *operations, size_t count);\n"
    "    double (*machine_priority)(const jitshop_machine_terminals *machine);\n"
    "    size_t (*best_machine)(const jitshop_machine_terminals *machines, size_t count);\n"
    "    const char *routing; /* \"push\" or \"pull\". Version 1 may lack it, and means push. */\n"
    "} jitshop_export;\n\n"
    "/* For dlsym: every export has this name for its _describe, whatever its prefix. */\n"
    "#define JITSHOP_EXPORT_ENTRY \"" JS_EXPORT_ENTRY "\"\n";

/* Under a guard of its own, since a header of an earlier version may have come first. */
static const char rows_description[] =
    "#ifndef JITSHOP_EXPORT_ROWS\n#define JITSHOP_EXPORT_ROWS\n\n"
    "/* A rule, and the rows of doubles that it takes. */\n"
    "typedef struct {\n"
    "    const char *names; /* of each double in a row, such as \"order,PT,W\" */\n"
    "    uint64_t length; /* how many those are */\n"
    "    double (*priority)(const void *row);\n"
    "    size_t (*best)(const void *rows, size_t count);\n"
    "} jitshop_rows;\n\n"
    "/* With interface_version 5, cast the description to this. The four functions in `about` are\n"
    " * then NULL. */\n"
    "typedef struct {\n"
    "    jitshop_export about;\n"
    "    jitshop_rows operations;\n"
    "    jitshop_rows machines;\n"
    "} jitshop_export_with_rows;\n\n"
    "#endif\n\n";

/* Opens a struct, and returns how many doubles it has so far. */
static size_t write_fields(js_rule_kind kind, js_terminal_set terminals, js_text *text) {
    js_text_printf(text, "/* %s. Start from zeros. */\ntypedef struct {\n",
                   kind == JS_JSR ? "An operation in the queue of a machine that has become free"
                                  : "A machine that could do the operation that is being routed");
    js_text_printf(text, "    double order; /* ties go to the least: the %s */\n",
                   kind == JS_JSR ? "job's number, counted by release" : "machine's number");
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(terminals, i)) {
            js_text_printf(text, "    double %s; /* %s */\n", js_terminals[i].name,
                           js_terminals[i].meaning);
        }
    }
    return 1 + JS_SET_COUNT(terminals);
}

static void write_fixed_row(js_rule_kind kind, js_text *text) {
    js_terminal_set terminals = {0};
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (js_terminals[i].kind == kind && !js_names_its_rows(js_terminal_version(i))) {
            JS_SET_ADD(terminals, i);
        }
    }
    size_t used = write_fields(kind, terminals, text);
    if (used < JS_FIXED_ROW_LENGTH) {
        js_text_printf(text, "    double reserved[%zu];\n", JS_FIXED_ROW_LENGTH - used);
    }
    js_text_printf(text, "} jitshop_%s_terminals;\n\n",
                   js_export_noun(JS_LAST_FIXED_VERSION, kind));
}

js_row_type js_export_row_type(const js_export_plan *plan, js_rule_kind kind) {
    js_row_type type;
    snprintf(type.name, sizeof type.name, "%s_%s_terminals",
             js_names_its_rows(plan->version) ? plan->prefix : "jitshop",
             js_export_noun(JS_LAST_FIXED_VERSION, kind));
    return type;
}

static void write_own_rows(const js_export_plan *plan, js_text *text) {
    js_text_add(text, rows_description);
    js_text_add(text,
                "/* This policy has interface version 5, and takes these rows instead. */\n\n");
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        write_fields(kind, plan->layouts[kind].terminals, text);
        js_text_printf(text, "} %s;\n\n", js_export_row_type(plan, kind).name);
    }
}

static void write_functions(const js_export_plan *plan, js_rule_kind kind, js_text *text) {
    const char *noun = js_export_noun(plan->version, kind);
    js_row_type type = js_export_row_type(plan, kind);
    const char *terminals = plan->about[JS_ABOUT_JSR_TERMINALS + (size_t)kind];
    js_text_printf(text, "\n/* These read %s. */\n", terminals[0] ? terminals : "no terminal");
    js_text_printf(text, "double %s_%s_priority(const %s *%s);\n", plan->prefix, noun, type.name,
                   noun);
    js_text_add(text, "/* The index of the best; the first of those that tie in order too; 0 for "
                      "none. */\n");
    js_text_printf(text, "size_t %s_best_%s(const %s *%ss, size_t count);\n", plan->prefix, noun,
                   type.name, noun);
}

void js_export_write_header(const js_export_plan *plan, js_text *text) {
    js_text_add(text, opening);
    if (strcmp(plan->routing, js_routing_name(JS_PULL)) == 0) {
        js_text_add(text, pulling);
    }
    js_text_printf(text, "#ifndef JITSHOP_EXPORT_OF_%s\n#define JITSHOP_EXPORT_OF_%s\n\n",
                   plan->prefix, plan->prefix);
    js_text_add(text, "#include <stddef.h>\n#include <stdint.h>\n\n"
                      "#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n"
                      "/* These types are the same for all policies. */\n");
    /* Never 5: a program may compare it with an export's version, and then hand over fixed rows. */
    js_text_printf(text, "#ifndef JITSHOP_EXPORT_VERSION\n#define JITSHOP_EXPORT_VERSION %zu\n\n",
                   js_min_size(plan->version, JS_LAST_FIXED_VERSION));
    write_fixed_row(JS_JSR, text);
    write_fixed_row(JS_MAR, text);
    js_text_add(text, description);
    js_text_add(text, "\n#endif\n\n");
    if (js_names_its_rows(plan->version)) {
        write_own_rows(plan, text);
    }
    js_text_printf(text, "const jitshop_export *%s_describe(void);\n", plan->prefix);
    write_functions(plan, JS_JSR, text);
    write_functions(plan, JS_MAR, text);
    js_text_add(text, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
}

/* An export's declarations, as C. */
#include "export/c_file.h"

#include "export/contents.h"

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

static void write_terminals(js_rule_kind kind, js_text *text) {
    js_text_printf(text, "/* %s. Start from zeros. */\ntypedef struct {\n",
                   kind == JS_JSR ? "An operation in the queue of a machine that has become free"
                                  : "A machine that could do the operation that is being routed");
    js_text_printf(text, "    double order; /* ties go to the least: the %s */\n",
                   kind == JS_JSR ? "job's number, counted by release" : "machine's number");
    size_t used = 1;
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (js_terminals[i].kind == kind) {
            js_text_printf(text, "    double %s; /* %s */\n", js_terminals[i].name,
                           js_terminals[i].meaning);
            used++;
        }
    }
    if (used < JS_SLOT_COUNT) {
        js_text_printf(text, "    double reserved[%zu];\n", JS_SLOT_COUNT - used);
    }
    js_text_printf(text, "} jitshop_%s_terminals;\n\n", js_export_noun(kind));
}

static void write_functions(const js_export_plan *plan, js_rule_kind kind, js_text *text) {
    const char *noun = js_export_noun(kind);
    const char *terminals = plan->about[JS_ABOUT_JSR_TERMINALS + (size_t)kind];
    js_text_printf(text, "\n/* These read %s. */\n", terminals[0] ? terminals : "no terminal");
    js_text_printf(text, "double %s_%s_priority(const jitshop_%s_terminals *%s);\n", plan->prefix,
                   noun, noun, noun);
    js_text_add(text, "/* The index of the best; the first of those that tie in order too; 0 for "
                      "none. */\n");
    js_text_printf(text, "size_t %s_best_%s(const jitshop_%s_terminals *%ss, size_t count);\n",
                   plan->prefix, noun, noun, noun);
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
    js_text_printf(text, "#ifndef JITSHOP_EXPORT_VERSION\n#define JITSHOP_EXPORT_VERSION %d\n\n",
                   plan->version);
    write_terminals(JS_JSR, text);
    write_terminals(JS_MAR, text);
    js_text_add(text, description);
    js_text_printf(text, "\n#endif\n\nconst jitshop_export *%s_describe(void);\n", plan->prefix);
    write_functions(plan, JS_JSR, text);
    write_functions(plan, JS_MAR, text);
    js_text_add(text, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
}

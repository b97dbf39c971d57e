#include "cli/commands.h"
#include "cli/console.h"
#include "rule/named.h"
#include "rule/terminal.h"

static void add_row(js_table *table, const char *type, const char *rule, const char *name,
                    const char *formula, const char *meaning) {
    js_table_add_text(table, "type", type);
    js_table_add_text(table, "for", rule);
    js_table_add_text(table, "name", name);
    js_table_add_formula(table, "formula", formula);
    js_table_add_text(table, "meaning", meaning);
    js_table_end_row(table);
}

static void add_named_rules(js_table *table, js_rule_kind kind) {
    js_named_rules rules = js_named_rules_of(kind, JS_ALL_RULES);
    for (const js_named_rule *rule = rules.items; rule < rules.items + rules.count; rule++) {
        add_row(table, "rule", js_rule_kind_name(kind), rule->name, rule->formula, rule->meaning);
    }
}

static void list_all(js_table *table) {
    add_named_rules(table, JS_JSR);
    add_named_rules(table, JS_MAR);
    for (const js_terminal *t = js_terminals; t < js_terminals + JS_TERMINAL_COUNT; t++) {
        add_row(table, "terminal", js_rule_kind_name(t->kind), t->name, t->name, t->meaning);
    }
    for (const js_synonym *s = js_synonyms; s < js_synonyms + JS_SYNONYM_COUNT; s++) {
        add_row(table, "synonym", js_rule_kind_name(s->kind), s->name, s->formula,
                "a name from other papers");
    }
    for (const js_function *f = js_functions; f < js_functions + JS_OP_COUNT; f++) {
        if (f->example) {
            add_row(table, "function", "both", f->name, f->example, f->meaning);
        }
    }
    add_row(table, "function", "both", js_zero_test.name, js_zero_test.example,
            js_zero_test.meaning);
    for (const js_objective *o = js_objectives; o < js_objectives + JS_OBJECTIVE_COUNT; o++) {
        add_row(table, "objective", "both", o->name, "", o->meaning);
    }
}

static void describe_kind(js_text *text, js_rule_kind kind) {
    const char *flag = js_rule_kind_name(kind);
    js_named_rules rules = js_named_rules_of(kind, JS_ALL_RULES);
    js_text_printf(text, "Named %s rules (--%s NAME); the highest priority wins:\n",
                   js_rule_kind_purpose(kind), flag);
    for (const js_named_rule *rule = rules.items; rule < rules.items + rules.count; rule++) {
        js_text_printf(text, "  %-15s%-35s %s\n", rule->name, rule->formula, rule->meaning);
    }
    js_text_printf(
        text, "\nTerminals for --%s-formula (* is not in the paper's set for training):\n", flag);
    for (const js_terminal *t = js_terminals; t < js_terminals + JS_TERMINAL_COUNT; t++) {
        if (t->kind == kind) {
            js_text_printf(text, "  %-6s%c %s\n", t->name, t->evolved ? ' ' : '*', t->meaning);
        }
    }
    js_text_add(text, "Names from other papers:");
    for (const js_synonym *s = js_synonyms; s < js_synonyms + JS_SYNONYM_COUNT; s++) {
        if (s->kind == kind) {
            js_text_printf(text, "\n  %-7s %s", s->name, s->formula);
        }
    }
    js_text_add(text, "\n\n");
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    (void)arguments;
    if (common->format != JS_FORMAT_TABLE) {
        js_table table = {0};
        list_all(&table);
        return js_print_table(stdout, &table, common->format, "rules", error);
    }
    js_text text = {0};
    describe_kind(&text, JS_JSR);
    describe_kind(&text, JS_MAR);
    js_text_add(&text, "Functions:\n");
    for (const js_function *f = js_functions; f < js_functions + JS_OP_COUNT; f++) {
        if (f->example) {
            js_text_printf(&text, "  %-16s%s\n", f->example, f->meaning);
        }
    }
    js_text_printf(&text, "  %-16s%s\n", js_zero_test.example, js_zero_test.meaning);
    js_text_add(&text, "\nObjectives (the first three are the default):\n");
    for (const js_objective *o = js_objectives; o < js_objectives + JS_OBJECTIVE_COUNT; o++) {
        js_text_printf(&text, "  %-16s%s\n", o->name, o->meaning);
    }
    return js_print_text(stdout, &text, error);
}

static const js_flag flags[] = {JS_COMMON_FLAGS, {0}};

const js_command js_rules_command = {
    .name = "rules",
    .summary = "List the named rules, the parts of formulas, and the objectives",
    .usage = "[--format table|csv|json]",
    .examples = "  jitshop rules\n"
                "  jitshop rules --format csv > rules.csv\n",
    .flags = flags,
    .run = run,
};

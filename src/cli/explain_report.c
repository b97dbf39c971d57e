#include "cli/explain_report.h"

#include "explain/routing.h"
#include "explain/simplify.h"
#include "front/table_cells.h"
#include "rule/print.h"

#include <math.h>

static void write_findings(const char *title, const js_finding *findings, size_t count,
                           js_text *text) {
    js_text_printf(text, "%s", count > 0 ? title : "");
    for (size_t i = 0; i < count; i++) {
        js_text_printf(text, "    %-14s%5.1f %%  %s\n", findings[i].name, 100 * findings[i].share,
                       findings[i].meaning);
    }
}

static void write_rule(const js_explanation *e, js_rule_kind kind, js_text *text) {
    static const char *const titles[] = {"Sequencing: the highest priority goes first",
                                         "Assignment: the highest priority gets the operation"};
    const js_rule *rule = &e->simple.rules[kind];
    const js_profile *profile = &e->profiles[kind];
    size_t original = e->chosen.policies->rules[kind].length;
    js_text_printf(text, "\n%s\n  ", titles[kind]);
    js_rule_show(rule, text);
    js_text_printf(text, "\n  %zu node%s", rule->length, rule->length == 1 ? "" : "s");
    if (rule->length < original) {
        js_text_printf(text, ", simplified from %zu without changing any decision", original);
    }
    js_text_printf(text, ". Recorded decisions: %zu%s\n", profile->decisions,
                   profile->decisions == 0 ? "; there never was a choice" : "");
    write_findings("\n  Decisions that change when a terminal is held at its mean:\n",
                   profile->terminals, profile->terminal_count, text);
    write_findings("\n  Decisions in which a classic rule agrees:\n", profile->classics,
                   profile->classic_count, text);
}

static void write_pruned(const js_explanation *e, js_text *text) {
    const js_pruned *pruned = &e->pruned;
    js_text_printf(text, "\nPruned from %zu nodes to %zu\n", js_policy_size(&e->simple),
                   js_policy_size(&pruned->policy));
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_text_printf(text, "  %s: ", js_rule_kind_name(kind));
        js_rule_show(&pruned->policy.rules[kind], text);
        js_text_add(text, "\n");
    }
    js_text_add(text, "\n  On this workload; in another shop it may lose far more:");
    js_text_printf(text, "\n    %-12s%12s%12s%10s\n", "", "before", "after", "change");
    JS_EACH_OBJECTIVE(k, e->chosen.objectives) {
        double before = pruned->before.values[k];
        double after = pruned->after.values[k];

        js_text_printf(text, "    %-12s%12.2f%12.2f%+8.1f %%\n", js_objectives[k].name, before,
                       after, before > 0 ? 100 * (after / before - 1) : 0);
    }
}

static void add_row(js_table *table, const char *rule, const char *fact, const char *name,
                    double value, const js_rule *formula) {

    js_table_add_text(table, "rule", rule);
    js_table_add_text(table, "fact", fact);
    js_table_add_text(table, "name", name);
    js_table_add_number(table, "value", value);
    js_table_add_rule(table, "formula", formula);
    js_table_end_row(table);
}

static void add_formula_row(js_table *table, const char *name, const js_rule *rule) {
    add_row(table, js_rule_kind_name(rule->kind), "nodes", name, (double)rule->length, rule);
}

static void add_rule_rows(js_table *table, const js_explanation *e, js_rule_kind kind) {
    const char *rule = js_rule_kind_name(kind);
    const js_profile *profile = &e->profiles[kind];
    add_formula_row(table, "original", &e->chosen.policies->rules[kind]);
    add_formula_row(table, "simplified", &e->simple.rules[kind]);
    if (e->is_pruned) {
        add_formula_row(table, "pruned", &e->pruned.policy.rules[kind]);
    }
    add_row(table, rule, "decisions", "recorded", (double)profile->decisions, NULL);
    for (size_t i = 0; i < profile->terminal_count; i++) {
        add_row(table, rule, "importance", profile->terminals[i].name, profile->terminals[i].share,
                NULL);
    }
    for (size_t i = 0; i < profile->classic_count; i++) {
        add_row(table, rule, "agreement", profile->classics[i].name, profile->classics[i].share,
                NULL);
    }
    js_terminal_set growing = js_growing_terminals(&e->simple);
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        if (JS_SET_HAS(growing, i) && js_terminals[i].kind == kind) {
            add_row(table, rule, "grows", js_terminals[i].name, NAN, NULL);
        }
    }
}

static void write_table(const js_explanation *e, js_format format, js_text *text) {
    js_table table = {0};
    add_row(&table, "both", "id", e->chosen.ids[0], NAN, NULL);
    if (e->simple.routing == JS_PULL) {
        add_row(&table, "both", "routing", js_routing_name(JS_PULL), NAN, NULL);
    }
    add_rule_rows(&table, e, JS_JSR);
    add_rule_rows(&table, e, JS_MAR);
    if (e->is_pruned) {
        JS_EACH_OBJECTIVE(k, e->chosen.objectives) {
            add_row(&table, "both", "before", js_objectives[k].name, e->pruned.before.values[k],
                    NULL);
            add_row(&table, "both", "after", js_objectives[k].name, e->pruned.after.values[k],
                    NULL);
        }
    }
    js_table_write(&table, format, "facts", text);
    js_table_destroy(&table);
}

void js_explanation_write(const js_explanation *explanation, js_format format, js_text *text) {
    if (format != JS_FORMAT_TABLE) {
        write_table(explanation, format, text);
        return;
    }
    js_text_add(text, "Policy ");
    js_text_add_printable(text, explanation->chosen.ids[0]);
    js_text_add(text, "\n");
    if (explanation->simple.routing == JS_PULL) {
        js_text_printf(text, "\n%s", js_routing_advice(js_routing_manner_of(&explanation->simple)));
    }
    write_rule(explanation, JS_JSR, text);
    write_rule(explanation, JS_MAR, text);
    if (explanation->is_pruned) {
        write_pruned(explanation, text);
    }
}

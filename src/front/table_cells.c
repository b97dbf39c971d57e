#include "front/table_cells.h"

#include "rule/print.h"

void js_table_add_score(js_table *table, const js_score *score, js_objective_set objectives) {
    JS_EACH_OBJECTIVE(i, objectives) {
        js_table_add_number(table, js_objectives[i].name, score->values[i]);
    }
}

void js_table_add_rule(js_table *table, const char *column, const js_rule *rule) {
    js_text formula = {0};
    if (rule) {
        js_rule_show(rule, &formula);
    }
    js_table_add_formula(table, column, js_text_string(&formula));
    table->strings.failed |= formula.failed;
    js_text_destroy(&formula);
}

/* Scores and rules as cells of a result table. */
#ifndef JS_FRONT_TABLE_CELLS_H
#define JS_FRONT_TABLE_CELLS_H

#include "format/table.h"
#include "rule/rule.h"
#include "sim/run/objective.h"

/* A cell for each of the objectives. */
void js_table_add_score(js_table *table, const js_score *score, js_objective_set objectives);

/* Its formula; NULL gives an empty cell. */
void js_table_add_rule(js_table *table, const char *column, const js_rule *rule);

#endif

/* What a comparison shows, scenario by scenario. docs/reference/indicators.md has the columns. */
#ifndef JS_STUDY_COMPARISON_TABLES_H
#define JS_STUDY_COMPARISON_TABLES_H

#include "format/table.h"
#include "study/comparison.h"

/* Borrows a comparison that has its scores by source. */
typedef struct {
    const js_comparison *comparison;
    const js_workload *workload;
    size_t picks[JS_OBJECTIVE_COUNT]; /* the front's one policy for each chosen objective */
} js_findings;

typedef enum {
    JS_TABLE_DOMINANCE,
    JS_TABLE_OVERALL,
    JS_TABLE_EFFECTS,
    JS_TABLE_DEVIATION,
    JS_TABLE_WINS,
    JS_TABLE_MEANS,
    JS_TABLE_SCORES,
    JS_COMPARISON_TABLE_COUNT
} js_comparison_table;

extern const char *const js_comparison_table_names[JS_COMPARISON_TABLE_COUNT];

/* The effects have no rows unless the scenarios are a full factorial design. */
bool js_comparison_tabulate(const js_findings *findings, js_comparison_table which, js_table *table,
                            js_error *error);

/* Appends what the set coverage comes to, and how unstable policies were counted. */
bool js_findings_describe(const js_findings *findings, js_text *text, js_error *error);

/* The paper's RD: (benchmark - value) / value. It is 0 when both are 0 and 1 when only the value
 * is. An unstable value gives the limit, -1; an unstable benchmark gives NaN. */
double js_relative_deviation(double value, double benchmark);

#endif

/* What `explain` found, as a report or as a tidy table. */
#ifndef JS_CLI_EXPLAIN_REPORT_H
#define JS_CLI_EXPLAIN_REPORT_H

#include "explain/profile.h"
#include "explain/prune.h"
#include "format/table.h"
#include "front/policy_set.h"

typedef struct {
    js_policy_set chosen; /* of one */
    js_policy simple;
    js_profile profiles[JS_RULE_KIND_COUNT];
    bool is_pruned;
    js_pruned pruned;
} js_explanation;

void js_explanation_write(const js_explanation *explanation, js_format format, js_text *text);

#endif

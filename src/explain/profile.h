/* What drives a rule, and which classic rules it is like. */
#ifndef JS_EXPLAIN_PROFILE_H
#define JS_EXPLAIN_PROFILE_H

#include "explain/decision_log.h"
#include "rule/named.h"

enum { JS_CLASSICS_SHOWN = 3 };

typedef struct {
    const char *name;
    const char *meaning;
    double share; /* of the logged decisions */
} js_finding;

/* Both lists have the greatest share first, and are empty if the rule was never asked. */
typedef struct {
    size_t decisions;
    /* Each terminal that it reads: the decisions that change when that is held at its mean. */
    js_finding terminals[JS_TERMINAL_COUNT];
    size_t terminal_count;
    /* The decisions in which a classic rule chooses the same. */
    js_finding classics[JS_CLASSICS_SHOWN + 1];
    size_t classic_count;
} js_profile;

/* `rule` must be the one that made the logged decisions, or decide as it does. */
bool js_rule_profile(js_profile *profile, const js_rule *rule, const js_decision_log *log,
                     js_rule_range range, js_error *error);

#endif

/* A sample of the decisions that a policy meets, with the values of the terminals, so that
 * another rule can be asked what it would have done. */
#ifndef JS_EXPLAIN_DECISION_LOG_H
#define JS_EXPLAIN_DECISION_LOG_H

#include "eval/evaluator.h"
#include "rule/row_layout.h"

typedef struct {
    size_t first_row;
    uint32_t row_count; /* two or more */
    uint32_t choice;    /* the policy's */
} js_logged_decision;

/* Of one kind of rule. Starts as {0}. */
typedef struct {
    js_logged_decision *decisions;
    size_t count;
    size_t capacity;
    js_terminal_row *rows;
    size_t row_count;
    size_t row_capacity;
} js_decision_log;

typedef struct {
    const js_workload *workload;
    js_evaluator_settings evaluator;
    size_t first_replication;
    size_t replications;
    js_terminal_set
        more_terminals; /* to log, beside those of the policy and of the classic rules */
} js_explain_settings;

/* Samples evenly from all runs, after their warm-up. *unstable counts the runs that gave up;
 * their decisions so far are sampled too. It replaces what the logs held, and reuses their memory.
 * Destroy them afterwards, also on failure. */
bool js_log_decisions(js_decision_log logs[JS_RULE_KIND_COUNT], const js_policy *policy,
                      const js_explain_settings *settings, size_t *unstable, js_error *error);
void js_decision_log_destroy(js_decision_log *log);

double js_log_terminal_mean(const js_decision_log *log, size_t terminal);

/* The share of decisions in which `rule` chooses otherwise, over about `most` of them at most.
 * It is 0 for an empty log. */
bool js_log_disagreement(const js_decision_log *log, const js_rule *rule, size_t most,
                         double *share, js_error *error);

#endif

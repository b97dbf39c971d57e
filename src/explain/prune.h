/* Makes a policy smaller at a bounded cost. A cut replaces a function by one of its arguments.
 * Cuts are tried by how few logged decisions they change for each node that they save, and one is
 * kept if no objective gets worse than allowed.
 *
 * That search favours cuts that were lucky on its instances. So the result is the smallest policy
 * along the way that also keeps the bound on as many further replications. */
#ifndef JS_EXPLAIN_PRUNE_H
#define JS_EXPLAIN_PRUNE_H

#include "explain/decision_log.h"

typedef struct {
    const js_explain_settings *settings;
    const js_decision_log *logs; /* of the whole policy; one for each js_rule_kind */
    js_objective_set objectives;
    double percent;
    void (*progress)(void *context, size_t nodes); /* after each cut; may be NULL */
    void *progress_context;
} js_prune_request;

typedef struct {
    js_policy policy; /* owned */
    /* On the further replications. */
    js_score before;
    js_score after;
} js_pruned;

/* Fails if the policy is unstable. */
bool js_prune(js_pruned *pruned, const js_policy *policy, const js_prune_request *request,
              js_error *error);

#endif

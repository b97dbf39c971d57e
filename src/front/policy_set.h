/* A list of policies with ids and scores: a front, the benchmarks, or whatever a user named. */
#ifndef JS_FRONT_POLICY_SET_H
#define JS_FRONT_POLICY_SET_H

#include "export/loaded_policy.h"
#include "front/rollout_gain.h"
#include "rule/named.h"
#include "sim/run/objective.h"

/* Parallel arrays, all owned. Starts as {0}. */
typedef struct {
    size_t count;
    char **ids;
    js_policy *policies;
    js_score *scores;
    js_objective_set objectives; /* for a front: those that it is a front of */
    js_objective_set picked_for; /* none, or the one by which a policy was chosen from its front */
    char *trained_on;            /* for a front: its scenarios or files, or NULL */
    js_rollout_gain rollouts;
    js_loaded_policy *loaded; /* the export that a member runs, or NULL */
    size_t id_capacity, policy_capacity, score_capacity;
} js_policy_set;

/* Appends copies of the id and the policy. */
bool js_policy_set_add(js_policy_set *set, const char *id, const js_policy *policy, js_score score,
                       js_error *error);

/* Appends copies of `count` members of another set, from `first` on. */
bool js_policy_set_append(js_policy_set *set, const js_policy_set *from, size_t first, size_t count,
                          js_error *error);

/* Appends a copy of one member of a front, and takes over what the front says of it. */
bool js_policy_set_take(js_policy_set *set, const js_policy_set *front, size_t index,
                        js_error *error);

/* Appends the pair of these named rules. */
bool js_policy_set_add_named(js_policy_set *set, const char *jsr, const char *mar,
                             js_routing routing, js_error *error);

/* Appends all pairs of named rules, with ids such as SPT:WQT. */
bool js_policy_set_add_benchmarks(js_policy_set *set, js_rule_range range, js_routing routing,
                                  js_error *error);

/* Appends the classic policy with an id such as SPT:WQT, or SPT:WQT:pull. A lone sequencing rule
 * gets WQT. */
bool js_policy_set_add_classic(js_policy_set *set, const char *id, js_error *error);

/* Appends each named sequencing rule as it pulls beside EFT, with ids such as SPT:EFT:pull. Where
 * only idle machines compete, the other assignment rules add little. */
bool js_policy_set_add_pulling_benchmarks(js_policy_set *set, js_rule_range range, js_error *error);

/* Copies `trained_on`, which may be NULL or "", unless the set has its own. */
bool js_policy_set_note_origin(js_policy_set *set, const char *trained_on, js_error *error);

/* What rollouts minimise by default: the objective that it was picked for, or that training
 * has tried them for, or its only one, or else wt_mean. */
size_t js_policy_set_objective(const js_policy_set *set);

bool js_policy_set_has(const js_policy_set *set, const js_policy *policy);
bool js_policy_set_pulls(const js_policy_set *set);

/* The mean size of the rules of one kind; NaN for an empty set. */
double js_mean_nodes(const js_policy_set *set, js_rule_kind kind);

void js_policy_set_destroy(js_policy_set *set);

#endif

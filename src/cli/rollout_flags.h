/* The flags that ask for rollouts, or for new plans at an interval. */
#ifndef JS_CLI_ROLLOUT_FLAGS_H
#define JS_CLI_ROLLOUT_FLAGS_H

#include "cli/common.h"
#include "problem/workload/arrival_source.h"

#define JS_ROLLOUT_FLAGS                                                                           \
    {"--rollouts", "N|stored", "try each decision's best options on up to N futures", false},      \
        {"--arrivals", "FILE", "a history or scenario for those futures' orders (none)", false}, { \
        "--rollout-objective", "NAME", "what they minimise (the policy's own, or wt_mean)", false  \
    }

#define JS_REPLANNING_FLAGS                                                                        \
    {"--replan", "TIME", "follow plans instead, and make a new one this often, such as 8h",        \
     false},                                                                                       \
    {                                                                                              \
        "--replan-runs", "N", "the simulations that each of those takes (1000)", false             \
    }

#define JS_DECISION_TIME_FLAG                                                                      \
    {"--decision-time", "TIME", "the most that rollouts take for a decision, such as 50ms", false}

/* Starts as {0}, and must not move. */
typedef struct {
    js_rollout_settings settings; /* {0} without the flags */
    js_arrival_source arrivals;
    js_rollout_counts counts;
} js_rollout_request;

/* For these policies on a workload, with the notes on that. It is NULL for a live shop. Destroy the
 * request afterwards, also on failure. */
bool js_rollout_flags_read(js_rollout_request *request, const js_arguments *arguments,
                           const js_policy_set *chosen, const js_workload *workload,
                           js_error *error);

/* Reads any --arrivals, with the notes on them. */
bool js_arrivals_flag_read(js_arrival_source *arrivals, const js_arguments *arguments,
                           const js_workload *workload, js_error *error);

/* Says what the rollouts have done, if there were any. */
void js_print_rollout_counts(const js_rollout_request *request);

void js_rollout_request_destroy(js_rollout_request *request);

#endif

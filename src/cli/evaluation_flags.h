/* The flags that say which policies run on what, for `evaluate` and `bench`. */
#ifndef JS_CLI_EVALUATION_FLAGS_H
#define JS_CLI_EVALUATION_FLAGS_H

#include "cli/rollout_flags.h"

#define JS_EVALUATION_FLAGS                                                                        \
    {"--front", "FILE", "every policy of a front", false},                                         \
        {"--benchmarks", NULL, "all pairs of classic rules; goes with the others too", false},     \
        JS_POLICY_FLAGS, JS_WORKLOAD_FLAGS, JS_ROLLOUT_FLAGS

/* Starts as {0}, and must not move. */
typedef struct {
    js_workload workload;
    js_run_limits limits;
    js_comparison policies;   /* the user's, then the benchmarks if they were asked for */
    js_evaluation evaluation; /* its replications stay as they were, without the flag */
    js_rollout_request rollouts;
} js_evaluation_request;

/* Prints the warnings and notes on them too. `fallback` is the text of a front, for when the flags
 * name no policy; it may be NULL. Destroy the request afterwards, also on failure. */
bool js_evaluation_flags_read(js_evaluation_request *r, const js_arguments *arguments,
                              const char *fallback, js_error *error);

bool js_evaluation_flags_name_policies(const js_arguments *arguments);

void js_evaluation_request_destroy(js_evaluation_request *r);

#endif

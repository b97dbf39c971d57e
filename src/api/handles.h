/* What is behind the public types. For use inside api only. */
#ifndef JS_API_HANDLES_H
#define JS_API_HANDLES_H

#include "base/host_settings.h"
#include "base/text.h"
#include "eval/evaluator.h"
#include "front/policy_set.h"
#include "jitshop/config.h"
#include "jitshop/schedule.h"
#include "problem/workload/arrival_source.h"
#include "report/gantt/gantt.h"
#include "train/config.h"

struct jitshop_instance {
    js_source source;
};

struct jitshop_arrivals {
    js_arrival_source source;
};

struct jitshop_config {
    js_config config;
    js_text warnings;
};

struct jitshop_evaluator {
    const js_workload *workload;
    const js_run_limits *overrides; /* that the workload has had */
    js_evaluator_settings settings;
    js_evaluator *kept; /* NULL before the first run, and after one that failed */
};

struct jitshop_stop {
    atomic_bool is_set;
};

struct jitshop_policy {
    js_policy_set set; /* of one */
    js_text formulas[JS_RULE_KIND_COUNT];
    js_rollout_settings rollouts;
    const atomic_bool *stop; /* of those, or NULL */
};

struct jitshop_front {
    js_policy_set set;
    js_text warnings;
};

/* Each public function ends in one of these. On failure they pass the cause on to the caller. */
bool js_publish_outcome(bool ok, const js_error *cause, jitshop_error *error);

static inline void *js_publish_result(void *result, const js_error *cause, jitshop_error *error) {
    js_publish_outcome(result != NULL, cause, error);
    return result;
}

/* Hands the text over, for the caller to free(). On failure it destroys it. */
char *js_publish_text(js_text *text, bool ok, js_error *cause, jitshop_error *error);

/* Takes over a set of one policy. Unless `ok`, it only destroys the set. */
jitshop_policy *js_policy_publish(js_policy_set *set, bool ok, js_error *error);

bool js_options_read(js_evaluator_settings *settings, const jitshop_options *options,
                     js_error *error);

/* The same, with the policy's rollouts. It fails for NULL. */
bool js_policy_options_read(js_evaluator_settings *settings, const jitshop_policy *policy,
                            const jitshop_options *options, js_error *error);

/* `given` may be NULL. */
bool js_reading_read(js_read_options *reading, const jitshop_reading *given, js_error *error);

/* Objectives outside `known` are NaN. */
jitshop_score js_score_publish(const js_score *score, js_objective_set known);

void js_schedule_publish(const js_instance *jobs, const js_placement *placed,
                         jitshop_placement *schedule);

/* The caller frees them. */
jitshop_holding *js_holdings_publish(const js_instance *jobs, const js_holdings *held,
                                     js_error *error);

/* Takes over the placements, the holdings and the chances of `shown`, also on failure, and copies
 * all else but the instance. */
jitshop_schedule *js_schedule_adopt(js_shown_schedule shown, const js_tally *tally,
                                    js_error *error);

#define JS_ALL_OBJECTIVES ((js_objective_set)((1U << JS_OBJECTIVE_COUNT) - 1))

/* For pointers that come from a caller. */
static inline bool js_given(const void *pointer, const char *what, js_error *error) {
    return pointer || JS_FAIL_INPUT(error, "the %s is NULL", what);
}

#endif

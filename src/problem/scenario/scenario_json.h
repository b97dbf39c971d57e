/* One scenario as a JSON object. For use inside io only. */
#ifndef JS_PROBLEM_SCENARIO_SCENARIO_JSON_H
#define JS_PROBLEM_SCENARIO_SCENARIO_JSON_H

#include "format/json_keys.h"
#include "problem/scenario/scenario.h"

/* The rows for a js_run_limits at `offset`, which scenarios and configs share. */
#define JS_LIMIT_KEYS(offset)                                                                        \
    {"warmup_jobs",                                                                                  \
     &js_whole_key,                                                                                  \
     (offset) + offsetof(js_run_limits, warmup_jobs),                                                \
     0,                                                                                              \
     JS_MAX_RUN_JOBS,                                                                                \
     NULL,                                                                                           \
     "jobs before the measured ones (500)"},                                                         \
        {"measured_jobs", &js_whole_key, (offset) + offsetof(js_run_limits, measured_jobs), 1,       \
         JS_MAX_RUN_JOBS, NULL,          "jobs that count towards the objectives (2500)"},           \
        {"max_jobs_in_shop", &js_whole_key, (offset) + offsetof(js_run_limits, max_jobs_in_shop), 0, \
         JS_MAX_CANDIDATES,  NULL,          "more is unstable (0: 50 for each machine)"},            \
        {"max_arrivals",                                                                             \
         &js_whole_key,                                                                              \
         (offset) + offsetof(js_run_limits, max_arrivals),                                           \
         0,                                                                                          \
         JS_MAX_CANDIDATES,                                                                          \
         NULL,                                                                                       \
         "a run that needs this many is unstable (0: 10 times its jobs)"}

/* Keys that are left out have the values of js_default_scenario, and the name `default_name`.
 * On success the caller owns the scenario. */
bool js_scenario_from_json(js_scenario *scenario, const js_json *json, const cJSON *object,
                           const char *default_name, js_error *error);

/* Appends the object: on one line for the paper's shop, and else on several after `indent`. */
void js_scenario_to_json(const js_scenario *scenario, const char *indent, js_text *text);

#endif

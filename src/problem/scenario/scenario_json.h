/* One scenario as a JSON object. */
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
bool js_scenario_from_json(js_scenario *scenario, js_json value, const char *default_name,
                           js_error *error);

/* Adds its keys to the open object. In the paper's shop they share a line, and in any other each
 * gets its own. */
void js_scenario_to_json(const js_scenario *scenario, js_json_writer *json, int indent);

/* Appends the text of a scenario file. */
void js_scenario_write(const js_scenario *scenario, js_text *text);

#endif

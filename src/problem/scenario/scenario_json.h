/* One scenario as a JSON object. */
#ifndef JS_PROBLEM_SCENARIO_SCENARIO_JSON_H
#define JS_PROBLEM_SCENARIO_SCENARIO_JSON_H

#include "format/json_keys.h"
#include "problem/scenario/scenario.h"

#define JS_LIMIT_KEY(offset, field, min, max, meaning)                                             \
    {#field, &js_whole_key, (offset) + offsetof(js_run_limits, field), min, max, NULL, meaning}

/* The rows for a js_run_limits at offset `at`, which scenarios and configs share. */
#define JS_LIMIT_KEYS(at)                                                                          \
    JS_LIMIT_KEY(at, warmup_jobs, 0, JS_MAX_RUN_JOBS, "jobs before the measured ones (500)"),      \
        JS_LIMIT_KEY(at, measured_jobs, 1, JS_MAX_RUN_JOBS,                                        \
                     "jobs that count towards the objectives (2500)"),                             \
        JS_LIMIT_KEY(at, max_jobs_in_shop, 0, JS_MAX_CANDIDATES,                                   \
                     "more is unstable (0: 50 for each machine)"),                                 \
        JS_LIMIT_KEY(at, max_arrivals, 0, JS_MAX_CANDIDATES,                                       \
                     "a run that needs this many is unstable (0: 10 times its jobs)")

/* Keys that are left out have the values of js_default_scenario, and the name `default_name`.
 * On success the caller owns the scenario. */
bool js_scenario_from_json(js_scenario *scenario, js_json value, const char *default_name,
                           js_error *error);

/* Adds its keys to the open object. In the paper's shop they share a line, and in any other each
 * gets its own. */
void js_scenario_to_json(const js_scenario *scenario, js_json_writer *json, int indent);

/* Appends the text of a scenario file. */
void js_scenario_write(const js_scenario *scenario, js_text *text);

/* The keys that go beyond the paper's shop, as rows that only let them pass. */
extern const js_keys js_scenario_mix_keys;

/* Reads those keys and a list of 'machines', once the other keys are read. */
bool js_scenario_mix_read(js_scenario *scenario, js_json object, js_error *error);

/* Adds those that are used to the open object, whose lines have this indent. */
void js_scenario_mix_write(const js_scenario *scenario, js_json_writer *json, int indent);

#endif

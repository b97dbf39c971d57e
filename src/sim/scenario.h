/* A scenario describes a shop statistically; generate.h draws instances from it. */
#ifndef JS_SIM_SCENARIO_H
#define JS_SIM_SCENARIO_H

#include "sim/distribution.h"
#include "sim/instance.h"

/* Uniform on {min .. max}. */
typedef struct {
    size_t min;
    size_t max;
} js_count_range;

typedef struct {
    double weight;
    double probability;
} js_weight_class;

enum { JS_MAX_WEIGHT_CLASSES = 32, JS_MAX_SCENARIO_NAME = 96, JS_MAX_RUN_JOBS = 100000000 };

/* A limit that follows from the others: 50 jobs a machine, and 10 times the jobs of a run. */
#define JS_DERIVED_LIMIT 0
#define JS_LIMIT_UNSET SIZE_MAX
#define JS_NO_LIMIT_OVERRIDES                                                                      \
    ((js_run_limits){JS_LIMIT_UNSET, JS_LIMIT_UNSET, JS_LIMIT_UNSET, JS_LIMIT_UNSET})

typedef struct {
    char name[JS_MAX_SCENARIO_NAME];
    size_t machines;
    js_count_range operations; /* of a job */
    js_count_range candidates; /* of an operation */
    js_distribution processing_time;
    double allowance;   /* due = release + allowance * the job's mean work */
    double utilisation; /* 0.9 for 90 % */
    js_weight_class weights[JS_MAX_WEIGHT_CLASSES];
    size_t weight_count;
    js_run_limits limits;
} js_scenario;

enum { JS_TRAINING_SCENARIO_COUNT = 8, JS_TEST_SCENARIO_COUNT = 64 };

/* The paper's scenarios, in the order of its Table 12. */
js_scenario js_training_scenario(size_t index);
js_scenario js_test_scenario(size_t index);

/* 10-m-U-4-90-1, where a user's scenario starts from. */
js_scenario js_default_scenario(void);

/* Reads a name such as 20-f-N-3-95-4: machines, missing or full operations, uniform or normal
 * times, allowance, utilisation in percent, most candidates. Any values will do, not only the
 * paper's. False when the text is not of that form. */
bool js_scenario_from_name(js_scenario *scenario, const char *name);

/* Replaces each limit for which `overrides` is not JS_LIMIT_UNSET. */
void js_scenario_override_limits(js_scenario *scenario, const js_run_limits *overrides);

/* The limits, with the derived ones worked out. */
js_run_limits js_scenario_limits(const js_scenario *scenario);

/* Checks what no single field shows, such as more candidates than machines. */
bool js_scenario_check(const js_scenario *scenario, js_error *error);

#endif

/* The keys of a scenario that go beyond the paper's shop. */
#ifndef JS_PROBLEM_SCENARIO_SCENARIO_MIX_JSON_H
#define JS_PROBLEM_SCENARIO_SCENARIO_MIX_JSON_H

#include "format/json_keys.h"
#include "problem/scenario/scenario.h"

/* Rows that only let them pass. */
extern const js_keys js_scenario_mix_keys;

/* Reads them and a list of 'machines', once the other keys are read. */
bool js_scenario_mix_read(js_scenario *scenario, js_json object, js_error *error);

/* Adds those that are used to the open object, whose lines have this indent. */
void js_scenario_mix_write(const js_scenario *scenario, js_json_writer *json, int indent);

#endif

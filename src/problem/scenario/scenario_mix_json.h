/* The keys of a scenario that go beyond the paper's shop. For use inside io only. */
#ifndef JS_PROBLEM_SCENARIO_SCENARIO_MIX_JSON_H
#define JS_PROBLEM_SCENARIO_SCENARIO_MIX_JSON_H

#include "format/json_keys.h"
#include "format/json_values.h"
#include "problem/scenario/scenario.h"

/* Rows that only let them pass. */
extern const js_keys js_scenario_mix_keys;

/* Reads them and a list of 'machines', once the other keys are read. */
bool js_scenario_mix_read(js_scenario *scenario, js_value object, js_error *error);

/* Appends those that are used, each on a line that starts with `indent`. */
void js_scenario_mix_write(const js_scenario *scenario, const char *indent, js_text *text);

#endif

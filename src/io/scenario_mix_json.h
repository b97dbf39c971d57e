/* The keys of a scenario that go beyond the paper's shop. For use inside io only. */
#ifndef JS_IO_SCENARIO_MIX_JSON_H
#define JS_IO_SCENARIO_MIX_JSON_H

#include "io/json_values.h"
#include "io/keys.h"
#include "sim/scenario.h"

/* Rows that only let them pass. */
extern const js_keys js_scenario_mix_keys;

/* Reads them and a list of 'machines', once the other keys are read. */
bool js_scenario_mix_read(js_scenario *scenario, js_value object, js_error *error);

/* Appends those that are used, each on a line that starts with `indent`. */
void js_scenario_mix_write(const js_scenario *scenario, const char *indent, js_text *text);

#endif

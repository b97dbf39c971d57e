/* From what a user wrote for "scenarios" to the scenarios. */
#ifndef JS_PROBLEM_WORKLOAD_SCENARIO_LIST_H
#define JS_PROBLEM_WORKLOAD_SCENARIO_LIST_H

#include "format/json.h"
#include "problem/workload/workload.h"

/* `choice` is "training", "test", a name such as 10-m-U-4-90-1, or a JSON file that holds one
 * scenario or a list of scenarios and names. A run.json stands for the run's scenarios. */
bool js_workload_add_scenarios(js_workload *workload, const char *choice, js_error *error);

/* The same for a value in a config: such a string, an object, or a list of those. */
bool js_workload_add_json_scenarios(js_workload *workload, js_json item, js_error *error);

/* The same for the text of such a file. `origin` names it in messages. */
bool js_workload_add_scenario_text(js_workload *workload, const char *origin, const char *text,
                                   js_error *error);

bool js_workload_add_scenario_copy(js_workload *workload, const js_scenario *scenario,
                                   js_error *error);

#endif

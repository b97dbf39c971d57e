/* From what a user wrote for "scenarios" to the scenarios. */
#ifndef JS_PROBLEM_WORKLOAD_SCENARIO_LIST_H
#define JS_PROBLEM_WORKLOAD_SCENARIO_LIST_H

#include "base/text.h"
#include "problem/workload/workload.h"

/* `choice` is "training", "test", a name such as 10-m-U-4-90-1, or a JSON file that holds one
 * scenario or a list of scenarios and names. A run.json stands for the run's scenarios. */
bool js_workload_add_scenarios(js_workload *workload, const char *choice, js_error *error);

/* The same for the text of such a file. `origin` names it in messages. */
bool js_workload_add_scenario_text(js_workload *workload, const char *origin, const char *text,
                                   js_error *error);

/* Appends the text of a scenario file. */
void js_scenario_write(const js_scenario *scenario, js_text *text);

#endif

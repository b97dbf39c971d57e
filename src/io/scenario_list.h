/* From what a user wrote for "scenarios" to the scenarios. */
#ifndef JS_IO_SCENARIO_LIST_H
#define JS_IO_SCENARIO_LIST_H

#include "eval/workload.h"

/* `choice` is "training", "test", a name such as 10-m-U-4-90-1, or a JSON file that holds one
 * scenario or a list of scenarios and names. A run.json stands for the run's scenarios. */
bool js_workload_add_scenarios(js_workload *workload, const char *choice, js_error *error);

#endif

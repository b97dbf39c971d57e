/* The same choices as scenario_list.h, made in a config. For use inside io only. */
#ifndef JS_PROBLEM_WORKLOAD_SCENARIO_LIST_JSON_H
#define JS_PROBLEM_WORKLOAD_SCENARIO_LIST_JSON_H

#include "format/json.h"
#include "problem/workload/workload.h"

/* `item` is a string as js_workload_add_scenarios takes it, an object, or a list of those. */
bool js_workload_add_json_scenarios(js_workload *workload, const js_json *json, const cJSON *item,
                                    js_error *error);

#endif

/* Reads a scenario's products, once it has its shop. */
#ifndef JS_PROBLEM_SCENARIO_PRODUCTS_READ_H
#define JS_PROBLEM_SCENARIO_PRODUCTS_READ_H

#include "format/json.h"
#include "problem/scenario/scenario.h"

bool js_products_read(js_scenario *scenario, js_json list, js_error *error);

/* An absent value is no family. */
bool js_family_read(js_scenario *scenario, js_json value, uint32_t *family, js_error *error);

#endif

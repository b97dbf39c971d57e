/* Finds a history's products: jobs of one family with the same machines for each operation. For
 * use inside fit only. */
#ifndef JS_PROBLEM_SCENARIO_FIT_PRODUCTS_H
#define JS_PROBLEM_SCENARIO_FIT_PRODUCTS_H

#include "problem/scenario/scenario.h"

/* `works` has each job's. A product's share is its number of jobs. */
bool js_fit_products(js_scenario *scenario, const js_instance *history, const double *works,
                     js_error *error);

#endif

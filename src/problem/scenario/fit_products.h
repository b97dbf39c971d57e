/* Finds a history's products: jobs that differ in nothing but their times, due dates and weights.
 * For use inside fit only. */
#ifndef JS_PROBLEM_SCENARIO_FIT_PRODUCTS_H
#define JS_PROBLEM_SCENARIO_FIT_PRODUCTS_H

#include "problem/scenario/arrivals.h"

/*  A product's share is its number of jobs. */
bool js_fit_products(js_scenario *scenario, const js_arrivals *arrivals, js_error *error);

#endif

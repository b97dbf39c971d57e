/* Finds the office's calendar in a history. */
#ifndef JS_PROBLEM_SCENARIO_FIT_OFFICE_H
#define JS_PROBLEM_SCENARIO_FIT_OFFICE_H

#include "problem/instance/instance.h"
#include "problem/scenario/office.h"

/* The history's jobs must not all be released together. */
bool js_fit_office(js_office *office, const js_instance *history, js_pool *pool, js_error *error);

#endif

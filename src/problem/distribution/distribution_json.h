/* A distribution in JSON: a number, or an object such as {"distribution": "exponential",
 * "mean": 5}. For use inside io only. */
#ifndef JS_PROBLEM_DISTRIBUTION_DISTRIBUTION_JSON_H
#define JS_PROBLEM_DISTRIBUTION_DISTRIBUTION_JSON_H

#include "base/pool.h"
#include "format/json_values.h"
#include "problem/distribution/distribution.h"

#define JS_LEAST_MEAN_TIME 1e-6

/* Leaves it alone when the value is absent. `least_mean` is 0 or JS_LEAST_MEAN_TIME. The pool gets
 * an empirical one's values. */
bool js_distribution_read(js_distribution *distribution, js_value value, double least_mean,
                          js_pool *pool, js_error *error);

void js_distribution_write(const js_distribution *distribution, js_text *text);

/* Appends `<lead>"key": distribution` if it is given. */
void js_distribution_write_member(const js_distribution *distribution, const char *lead,
                                  const char *key, js_text *text);

#endif

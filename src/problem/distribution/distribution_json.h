/* A distribution in JSON: a number, or an object such as {"distribution": "exponential",
 * "mean": 5}. */
#ifndef JS_PROBLEM_DISTRIBUTION_DISTRIBUTION_JSON_H
#define JS_PROBLEM_DISTRIBUTION_DISTRIBUTION_JSON_H

#include "base/pool.h"
#include "format/json_writer.h"
#include "problem/distribution/distribution.h"

/* Times and factors in JSON stay below this, which keeps generated ones far below JS_MAX_TIME. */
#define JS_GREATEST_JSON_TIME 1e9
#define JS_LEAST_MEAN_TIME 1e-6

/* Leaves it alone when the value is absent. `least_mean` is 0 or JS_LEAST_MEAN_TIME. The pool gets
 * an empirical one's values. */
bool js_distribution_read(js_distribution *distribution, js_json value, double least_mean,
                          js_pool *pool, js_error *error);

/* Writes it if it is given, and a constant as a number. The second always writes an object. */
void js_distribution_write(const js_distribution *distribution, js_json_writer *json,
                           const char *key);
void js_distribution_write_object(const js_distribution *distribution, js_json_writer *json,
                                  const char *key);

#endif

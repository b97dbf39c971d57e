/* docs/reference/model.md, word for word and slowly: every terminal is summed afresh from the
 * schedule so far. It shares only the raw jobs and the parsed formulas with the simulator. */
#ifndef TEST_SUPPORT_LITERAL_SHOP_H
#define TEST_SUPPORT_LITERAL_SHOP_H

#include "rule/rule.h"
#include "sim/simulate.h"

/* Runs all the instance's jobs to their end. The caller frees the schedule. */
js_placement *literal_schedule(const js_instance *instance, const js_policy *policy);

/* The same through the product. */
js_placement *product_schedule(const js_instance *instance, const js_policy *policy, bool jit);

#endif

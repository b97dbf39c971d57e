/* Checks a random shop's schedule against its constraints alone, whatever the policy. */
#ifndef TEST_SUPPORT_FEASIBILITY_H
#define TEST_SUPPORT_FEASIBILITY_H

#include "problem/instance/instance.h"
#include "support/random_shop.h"

/* The first fault, or NULL. */
const char *infeasibility(const random_shop *shop, const js_placement *schedule,
                          const js_holdings *holdings);

/* The same for a plan, in which each job goes straight from one machine to the next. Under a
 * policy, it may get there sooner by way of one that is down. */
const char *infeasibility_as_plan(const random_shop *shop, const js_placement *schedule,
                                  const js_holdings *holdings);

#endif

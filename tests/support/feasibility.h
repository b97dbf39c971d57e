/* Checks a random shop's schedule against its constraints alone, whatever the policy. */
#ifndef TEST_SUPPORT_FEASIBILITY_H
#define TEST_SUPPORT_FEASIBILITY_H

#include "problem/instance/instance.h"
#include "support/random_shop.h"

/* The first fault, or NULL. */
const char *infeasibility(const random_shop *shop, const js_placement *schedule,
                          const js_holdings *holdings);

#endif

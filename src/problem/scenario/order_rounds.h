/* Deals out a scenario's past orders. A round has as many jobs as there are orders, and takes
 * exactly their mean gaps. With the shares of a fit it has each order once, so it is as busy as the
 * history was; drawing with replacement would add to the history's own luck. */
#ifndef JS_PROBLEM_SCENARIO_ORDER_ROUNDS_H
#define JS_PROBLEM_SCENARIO_ORDER_ROUNDS_H

#include "problem/scenario/scenario.h"

typedef struct {
    const js_product *product;
    const js_order *order; /* NULL if the product has none */
    double gap;
} js_dealt_job;

/* {0} may be destroyed. */
typedef struct {
    const js_scenario *scenario;
    js_dealt_job *round;
    size_t count;
    size_t dealt;            /* of this round */
    size_t *turns;           /* for each product: how many of its orders have come */
    uint32_t *order_numbers; /* product by product: a permutation of its orders */
} js_order_rounds;

/* The scenario must have orders. False when out of memory. */
bool js_order_rounds_begin(js_order_rounds *rounds, const js_scenario *scenario);
void js_order_rounds_destroy(js_order_rounds *rounds);

/* `gaps` is the distribution of the time between jobs. */
js_dealt_job js_deal_job(js_order_rounds *rounds, const js_distribution *gaps, js_random *random);

#endif

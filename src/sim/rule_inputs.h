/* Works out what a rule reads of a shop with features, just before it decides. */
#ifndef JS_SIM_RULE_INPUTS_H
#define JS_SIM_RULE_INPUTS_H

#include "sim/shop_state.h"

/* For the first `count` rows of a machine's queue. */
void js_state_prepare_queue(js_shop_state *state, uint32_t number, uint32_t count);

/* For the candidates of a job's present operation, which must have caught up. */
void js_state_prepare_offers(js_shop_state *state, uint32_t job);

#endif

/* Works out what a rule reads of a plant, just before it decides. */
#ifndef JS_SIM_RULE_INPUTS_H
#define JS_SIM_RULE_INPUTS_H

#include "sim/shop_state.h"

/* For the first `count` rows of a machine's queue. */
void js_floor_prepare_queue(js_floor *f, uint32_t number, uint32_t count);

/* For the candidates of a job's present operation, which must have caught up. */
void js_floor_prepare_offers(js_floor *f, uint32_t job);

#endif

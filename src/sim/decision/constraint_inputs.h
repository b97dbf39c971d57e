/* What rules read of resources, batches, waits and assemblies. For use inside sim only. */
#ifndef JS_SIM_DECISION_CONSTRAINT_INPUTS_H
#define JS_SIM_DECISION_CONSTRAINT_INPUTS_H

#include "sim/state/shop_state.h"

/* For the first `count` rows of a machine's queue. */
void js_prepare_constraint_rows(js_shop_state *state, uint32_t number, uint32_t count);

void js_prepare_constraint_offer(js_shop_state *state, uint32_t job, uint32_t number);

#endif

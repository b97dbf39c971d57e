/* What queue_inputs.h works out for rows, for a queue that is kept as columns. For use inside sim
 * only. */
#ifndef JS_SIM_DECISION_COLUMN_INPUTS_H
#define JS_SIM_DECISION_COLUMN_INPUTS_H

#include "sim/state/shop_state.h"

/* The place of the best among the first `count` rows of a machine that has caught up. */
uint32_t js_choose_in_columns(js_shop_state *state, const js_machine *machine, uint32_t count);

#endif

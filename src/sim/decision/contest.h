/* Machines that compete for operators or tools. For use inside sim only. */
#ifndef JS_SIM_DECISION_CONTEST_H
#define JS_SIM_DECISION_CONTEST_H

#include "sim/state/shop_state.h"

/* Has the sequencing rule choose one of the round's picks, and advises its start. False at a
 * decision point. */
bool js_hold_contest(js_shop_state *state);

#endif

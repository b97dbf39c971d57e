/* Where a rule would choose again and again among the same rows, as for a large batch, they are
 * sorted once instead. For use inside sim only. */
#ifndef JS_SIM_DECISION_RANKING_H
#define JS_SIM_DECISION_RANKING_H

#include "sim/state/shop_state.h"

/* Fewer rows are not worth it. */
enum { JS_MANY_ROWS = 16 };

/* Whether every row keeps its priority while others are chosen in this pass. */
bool js_priorities_stand(const js_shop_state *state);

/* Lists rows whose inputs are prepared in the state's `ranked`, with the best first. */
void js_rank_rows(js_shop_state *state, const js_waiting *rows, uint32_t count);

#endif

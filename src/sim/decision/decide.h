/* A shop state's decisions: steps 2 and 3 of an instant in sim/simulation.h. One pass makes them
 * all, for any shop and either routing. It routes what waits, and then advises idle machines. */
#ifndef JS_SIM_DECISION_DECIDE_H
#define JS_SIM_DECISION_DECIDE_H

#include "sim/state/shop_state.h"

/* Ends the transports, set-ups and shifts that are due. `first_picker` is as js_pass says. */
void js_pass_begin(js_shop_state *state, uint32_t first_picker);

/* True when all is decided, and false at a decision point, which needs `stops`. */
bool js_pass_continue(js_shop_state *state, bool stops);

/* Returns how many `decisions` there are. */
size_t js_pass_end(js_shop_state *state);

/* All three, with the policy deciding. */
size_t js_state_decide(js_shop_state *state);

/* Has the policy do just the routing of a pass that has begun. */
void js_pass_route(js_shop_state *state);

/* What an option of the open decision point means. */
typedef struct {
    uint32_t job;
    uint32_t machine;
} js_choice;

js_choice js_state_option(const js_shop_state *state, uint32_t option);

/* Lists the open decision's best options as its rule ranks them, the advice first. `rows` is
 * working memory, with room for all options. Returns how many it has listed, which is at most
 * `most`. */
uint32_t js_state_rank_options(const js_shop_state *state, js_waiting *rows, uint32_t *ranking,
                               uint32_t most);

#endif

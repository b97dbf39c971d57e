/* Rollouts decide by simulating ahead. Each of the rule's best options is taken in turn, and the
 * policy then runs the shop on until it is empty, in the same drawn futures. The rule is overruled
 * only for an option that comes out clearly better.
 *
 * They work on a snapshot, so they see only what the shop knows. No seed plays a part either.
 * Unless there is a time limit, a decision therefore follows from the shop's state and the
 * settings. */
#ifndef JS_ROLLOUT_ROLLOUTS_H
#define JS_ROLLOUT_ROLLOUTS_H

#include "base/stop.h"
#include "rollout/settings.h"
#include "sim/state/shop_state.h"

/* For one shop and one policy's code. One thread at a time may use it. */
typedef struct js_rollouts js_rollouts;

/* Borrows the shop. NULL stands for that of the arrivals. Arrivals for another shop need code that
 * was made for any flexibility. */
js_rollouts *js_rollouts_create(const js_rollout_settings *settings, const js_shop *shop,
                                size_t threads, js_error *error);
void js_rollouts_destroy(js_rollouts *rollouts);

typedef struct {
    uint32_t option;
    size_t futures;    /* that it was tried on */
    size_t operations; /* that were simulated for all options */
    double saving;     /* expected, against the rule's option. For a mean, it is summed over jobs */
} js_verdict;

/* For a state that is at a decision point. `stop` may be NULL. */
bool js_rollouts_decide(js_rollouts *rollouts, const js_shop_state *state, const js_stop *stop,
                        js_verdict *verdict, js_error *error);

#endif

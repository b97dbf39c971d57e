/* What one option comes to in one future. */
#ifndef JS_ROLLOUT_COST_H
#define JS_ROLLOUT_COST_H

#include "sim/run/run.h"

typedef struct {
    double objective; /* for a mean, the sum over the jobs */
    double cost;      /* that, and the price of holding up later orders */
} js_option_value;

/* A rollout that has ended. */
typedef struct {
    double began;
    js_tally tally;
    const js_completed_job *completions; /* one for each job of the tally */
} js_rollout_outcome;

/* `has_later_orders` says that more will come than the future has. `base` is the tally of the
 * rule's option in the same future. */
js_option_value js_option_value_of(const js_rollout_outcome *outcome, const js_tally *base,
                                   size_t objective, bool has_later_orders);

#endif

/* Stopping where a rule has been asked, and going on from there. For use inside sim only.
 *
 * A function with `may_stop` gives JS_UNDECIDED when the pass stops, and its callers return at
 * once. To go on, the pass makes the same calls again, and the same function then gives the choice.
 * So all that is done on the way there has to bear repeating. The fast loops pass false, which
 * leaves nothing of this in their code. */
#ifndef JS_SIM_DECISION_DECISION_POINT_H
#define JS_SIM_DECISION_DECISION_POINT_H

#include "sim/state/shop_state.h"

JS_HOT bool js_is_at_decision(const js_shop_state *state, bool may_stop) {
    return may_stop && JS_RARELY(state->pass.point.count > 0);
}

JS_HOT uint32_t js_take_choice(js_shop_state *state) {
    state->pass.point.count = 0;
    return state->pass.point.choice;
}

/* Gives the rule's advice, unless the pass stops there. */
JS_HOT uint32_t js_sequencing_choice(js_shop_state *state, uint32_t machine, uint32_t count,
                                     uint32_t advice, bool may_stop) {
    if (may_stop && JS_RARELY(state->pass.stops)) {
        state->pass.point = (js_decision_point){JS_JSR, count, advice, advice, machine, JS_NO_JOB};
        return JS_UNDECIDED;
    }
    return advice;
}

JS_HOT uint32_t js_assignment_choice(js_shop_state *state, uint32_t job,
                                     const js_candidate *candidates, uint32_t count,
                                     uint32_t advice, bool may_stop) {
    if (may_stop && JS_RARELY(state->pass.stops)) {
        memmove(state->choices, candidates, count * sizeof *candidates);
        state->pass.point = (js_decision_point){JS_MAR, count, advice, advice, JS_NO_MACHINE, job};
        return JS_UNDECIDED;
    }
    return advice;
}

#endif

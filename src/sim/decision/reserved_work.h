/* Keeps machines and members free for pinned operations, and for those that they wait for. For use
 * inside sim only. */
#ifndef JS_SIM_DECISION_RESERVED_WORK_H
#define JS_SIM_DECISION_RESERVED_WORK_H

#include "sim/state/shop_state.h"

static inline bool js_has_reservations(const js_shop_state *state) {
    return state->lists && state->lists->reservations;
}

/* NULL if it has none. */
static inline const js_reservation *js_reservation_of(const js_shop_state *state,
                                                      size_t operation) {
    const js_reservations *all = state->lists->reservations;
    return all && all->of_operation[operation] != JS_NO_OPERATION
               ? &all->items[all->of_operation[operation]]
               : NULL;
}

/* The job of a pinned operation that is due and can start on the idle machine, or JS_NO_JOB. It
 * lowers *wake to when one that is there will be due. */
uint32_t js_pick_pinned(js_shop_state *state, uint32_t number, double *wake);

/* The same for any reserved operation. */
uint32_t js_pick_reserved(js_shop_state *state, uint32_t number, double *wake);

/* Whether a policy may start the operation now. `leader` is itself, or the first of its batch. */
bool js_leaves_reservations(const js_shop_state *state, const js_operation *operation,
                            const js_operation *leader, uint32_t number);

/* Whether it is not pinned, and would end by the machine's next pin. */
bool js_fits_before_pin(const js_shop_state *state, const js_operation *operation, uint32_t number);

/* For a job that a policy's machine is told to start. */
void js_use_reservation(js_shop_state *state, uint32_t job);

#endif

/* How far an operation in process has come, as far as the shop can see. With overlap, one is worked
 * off in portions: each ends where one of its transfer lots is done, or where its supply runs out.
 */
#ifndef JS_SIM_STATE_PORTIONS_H
#define JS_SIM_STATE_PORTIONS_H

#include "base/number.h"
#include "sim/state/shop_state.h"

/* The operation before, if it hands its pieces on in lots; or NULL. */
static inline const js_operation_constraints *js_supplier_of(const js_instance *instance,
                                                             size_t operation) {
    const js_operation_constraints *own = &instance->constraints->operations[operation];
    return operation > 0 && own[-1].lots > 0 ? own - 1 : NULL;
}

static inline bool js_goes_in_portions(const js_shop_state *state, const js_operation *operation) {
    const js_constraints *c = state->instance->constraints;
    size_t at = (size_t)(operation - state->queues.operations);
    return c && (c->operations[at].lots > 0 || js_supplier_of(state->instance, at));
}

/* The time from one share of the pieces to another. */
static inline double js_portion_time(double total, double from, double to) {
    return to == 1 && from == 0 ? total
                                : js_rounded_product(total, to) - js_rounded_product(total, from);
}

/* The time that the machine has worked on its present portion; negative during the set-up. */
static inline double js_time_processed(const js_shop_state *state, uint32_t number) {
    const js_machine *machine = js_machine_at(state, number);
    double from = js_later(machine->since, machine->processed_at);
    return machine->working > 0
               ? machine->processed +
                     js_open_time(state->shop->machines[number].hours, from, state->now)
               : machine->processed;
}

static inline void js_set_time_processed(js_shop_state *state, uint32_t number, double time) {
    js_machine_at(state, number)->processed = time;
    js_machine_at(state, number)->processed_at = state->now;
}

/* Call before the machine halts or goes on, and before its hours change. */
static inline void js_note_time_processed(js_shop_state *state, uint32_t number) {
    js_set_time_processed(state, number, js_time_processed(state, number));
}

#endif

/* The fast loop for a simulation whose instance has no constraints. For use inside sim only. */
#ifndef JS_SIM_FAST_FEATURE_LOOP_H
#define JS_SIM_FAST_FEATURE_LOOP_H

#include "sim/events/run_state.h"

/* Runs the instants before `until` that have a single arrival, release or end of an operation, and
 * returns when another kind is next. feature_loop_template.h defines these. */
typedef void js_feature_loop(js_simulation *s, double until);

js_feature_loop js_run_feature_loop_portable;
js_feature_loop js_run_feature_loop_avx2; /* on x86-64 only */

/* NULL if it has to take the general path throughout. */
static inline js_feature_loop *js_feature_loop_for(const js_simulation *s) {
    if (s->workspace.loops == JS_NO_FAST_LOOPS || s->state.ties || s->state.lists) {
        return NULL;
    }
#ifdef __x86_64__
    if (js_vectors_for(s->workspace.loops) >= JS_AVX2) {
        return js_run_feature_loop_avx2;
    }
#endif
    return js_run_feature_loop_portable;
}

#endif

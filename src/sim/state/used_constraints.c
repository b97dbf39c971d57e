#include "sim/state/used_constraints.h"

static bool job_uses_constraints(const js_shop_state *state, uint32_t job) {
    const js_instance *instance = state->instance;
    js_stage stage = state->jobs[job].stage;
    const js_job_ties *ties = &state->ties[job];
    bool uses =
        stage == JS_HELD || stage == JS_RESTING || ties->overlapped > 0 || ties->next_in_batch > 0;
    for (size_t at = instance->jobs[job].first_operation;
         !uses && at < instance->jobs[job + 1].first_operation; at++) {
        for (size_t i = 0; i < instance->operations[at].candidate_count; i++) {
            js_attributes own =
                js_attributes_of(instance, at, instance->operations[at].first_candidate + i);
            uses |= (js_attribute_features(&own) & JS_HAS_CONSTRAINTS) != 0;
        }
    }
    return uses;
}

bool js_state_uses_constraints(const js_shop_state *state) {
    bool uses = (state->shop->features | state->instance->features) & JS_HAS_CONSTRAINTS;
    for (uint32_t job = state->first_open; state->ties && !uses && job < state->released; job++) {
        uses = js_is_in_shop(state, job) && job_uses_constraints(state, job);
    }
    return uses;
}

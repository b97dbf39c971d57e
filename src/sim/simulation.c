/* How a simulation goes on: by the general path, and by the fast loops where those apply. */
#include "sim/simulation.h"

#include "sim/copy/layout.h"
#include "sim/events/instant.h"
#include "sim/fast/feature_loop.h"
#include "sim/fast/paper_loop.h"
#include "sim/state/centres.h"

js_simulation *js_simulation_create(js_error *error) {
    return js_allocate(1, sizeof(js_simulation), error);
}

void js_simulation_destroy(js_simulation *s) {
    if (s) {
        free(s->workspace.arrays.memory);
        free(s->workspace.plain_shop.memory);
        free(s->workspace.centres.memory);
        free(s);
    }
}

void js_simulation_use_loops(js_simulation *s, js_loops loops) {
    s->workspace.loops = loops;
}

void js_simulation_use_rules(js_simulation *s, const js_chooser rules[JS_RULE_KIND_COUNT],
                             bool passes_over) {
    s->state.queues.jsr = rules[JS_JSR];
    s->state.queues.mar = rules[JS_MAR];
    s->state.passes_over = passes_over;
}

static bool go_on(js_simulation *s, double until, bool stops, js_error *error) {
    js_shop_state *state = &s->state;
    js_feature_loop *fast_loop = stops ? NULL : js_feature_loop_for(s);
    while (!s->stopped) {
        if (state->pass.phase == JS_NO_PASS && fast_loop) {
            fast_loop(s, until);
        }
        if (state->pass.phase == JS_NO_PASS && !s->stopped && !js_begin_instant(s, until, error)) {
            return false;
        }
        if (state->pass.phase == JS_NO_PASS || !js_pass_continue(state, stops)) {
            break;
        }
        if (!js_end_instant(s, error)) {
            return false;
        }
    }
    js_state_pass_departed(state);
    return s->stopped || until < INFINITY || state->pass.phase != JS_NO_PASS ||
           JS_FAIL_INPUT(error, "the shop has come to a stand, and %zu jobs can never be completed",
                         s->jobs_in_shop);
}

bool js_simulation_advance(js_simulation *s, js_error *error) {
    return go_on(s, INFINITY, true, error);
}

bool js_simulation_run(js_simulation *s, double until, js_error *error) {
    if (!go_on(s, until, false, error)) {
        return false;
    }
    if (!s->stopped && until > s->state.now && until < INFINITY) {
        s->state.now = until;
    }
    return true;
}

double js_simulation_next_instant(const js_simulation *s) {
    const js_shop_state *state = &s->state;
    js_event first = js_event_list_first(s->events);
    double end = first == JS_NO_EVENT ? INFINITY : s->ends[js_event_source(s->events, first)];
    double other = js_earlier(js_earlier(s->next_disruption, js_state_wake_time(state)),
                              state->instance->jobs[state->released].release);
    return state->pass.phase != JS_NO_PASS ? state->now
                                           : js_later(js_earlier(end, other), state->now);
}

bool js_simulate(js_simulation *s, const js_run *run, js_run_result *result, js_error *error) {
    if (s->workspace.loops != JS_NO_FAST_LOOPS && js_suits_paper_loop(run)) {
        return js_run_paper_loop(run, s->workspace.loops, &s->workspace.arrays, result, error);
    }
    if (!js_simulation_begin(s, run, error) ||
        (s->workspace.loops != JS_NO_FAST_LOOPS &&
         !js_form_centres(&s->state, &s->workspace.centres, error)) ||
        !js_simulation_run(s, INFINITY, error)) {
        return false;
    }
    *result = js_simulation_result(s);
    return true;
}

const js_decision_point *js_simulation_decision(const js_simulation *s) {
    return s->state.pass.point.count > 0 ? &s->state.pass.point : NULL;
}

bool js_simulation_apply(js_simulation *s, uint32_t option, js_error *error) {
    js_decision_point *point = &s->state.pass.point;
    if (option >= point->count) {
        return JS_FAIL_INPUT(error, "there is no option %u among the %u that are open", option,
                             point->count);
    }
    point->choice = option;
    return true;
}

void js_simulation_list_completions(js_simulation *s, js_completed_job *completions) {
    s->completions = completions;
}

const js_shop_state *js_simulation_state(const js_simulation *s) {
    return &s->state;
}

js_run_result js_simulation_result(const js_simulation *s) {
    js_run_result result = s->result;
    result.rows = s->state.queues.rows;
    if (!s->stopped) {
        result.status = JS_RUN_UNFINISHED;
    } else if (js_queue_overflowed(&s->run, &s->state.queues)) {
        result.status = JS_RUN_UNSTABLE;
    }
    return result;
}

size_t js_simulation_bytes(const js_simulation *s) {
    return sizeof *s + s->workspace.arrays.size + s->workspace.plain_shop.size +
           s->workspace.centres.size;
}

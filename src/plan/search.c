#include "plan/search.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/usage.h"

#include <string.h>

enum { ROUNDS = 40, EVALUATIONS_A_LOOK = 16, MOST_IN_A_TURN = 100000 };

#define LONGEST_ROUND 0.5 /* seconds, so that progress shows */

bool js_turn_goes_on(js_turn *turn, bool is_cheap) {
    bool looks = !is_cheap || turn->done % EVALUATIONS_A_LOOK == 0;
    if (turn->done == turn->most ||
        (looks && (js_seconds() >= turn->deadline || (turn->stop && atomic_load(turn->stop))))) {
        return false;
    }
    turn->done++;
    return true;
}

static double share_done(const js_search *s) {
    return fmin(fmax((js_seconds() - s->started) / s->seconds,
                     (double)s->evaluations / (double)s->most_evaluations),
                1);
}

bool js_search_is_over(const js_search *search) {
    return search->is_stopped || (search->stop && atomic_load(search->stop)) ||
           share_done(search) >= 1;
}

typedef struct {
    js_stage_steps steps;
    js_turn turn;
    size_t chains;
    atomic_size_t done;
} search_round;

static bool run_turn(void *context, size_t chain, size_t worker, js_error *error) {
    (void)worker;
    search_round *round = context;
    js_turn turn = round->turn;
    turn.most = turn.most / round->chains + (chain < turn.most % round->chains);
    bool ok = round->steps.run_chain(round->steps.context, chain, &turn, error);
    atomic_fetch_add(&round->done, turn.done);
    return ok;
}

bool js_run_stage(js_search *search, double share, js_stage_steps steps, js_error *error) {
    js_search *s = search;
    bool counts = js_counts_evaluations(s);
    double begun = js_seconds();
    double end = s->started + s->seconds;
    double length = counts
                        ? floor(share * (double)(s->most_evaluations -
                                                 js_min_size(s->evaluations, s->most_evaluations)))
                        : share * (end - begun);
    size_t first = s->evaluations;
    bool is_over = false;
    while (!is_over && !js_search_is_over(s)) {
        double done = counts ? (double)(s->evaluations - first) : js_seconds() - begun;
        if (done >= length) {
            break;
        }
        double longest = counts ? (double)(MOST_IN_A_TURN * s->chains) : LONGEST_ROUND;
        double part = fmin(fmin(length / (double)ROUNDS, longest), length - done);
        search_round round = {
            steps,
            {.share = done / length,
             .deadline = counts ? end : begun + done + part,
             .most = counts ? (size_t)fmin(fmax(part, (double)s->chains), length - done) : SIZE_MAX,
             .stop = s->stop},
            s->chains,
            0};
        if (!js_parallel_for(s->threads, s->chains, run_turn, &round, error) ||
            !steps.gather(steps.context, &is_over, error)) {
            return false;
        }
        s->evaluations += round.done;
        js_plan_progress progress = {share_done(s), s->evaluations,
                                     s->value.objective / s->goal->divisor};
        s->is_stopped = s->on_progress && !s->on_progress(&progress, s->context);
    }
    return true;
}

js_random js_chain_stream(const js_search *search, size_t chain) {
    return js_random_stream(js_hash(js_hash(search->seed, search->evaluations), chain),
                            JS_STREAM_PLANNING);
}

void js_search_offer(js_search *search, const js_plan_step *steps, js_plan_value value) {
    if (js_is_better(value, search->value)) {
        search->value = value;
        memcpy(search->best, steps, search->book->step_count * sizeof *steps);
    }
}

#include "plan/search.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <string.h>

enum { ROUNDS = 40, EVALUATIONS_A_LOOK = 16, MOST_IN_A_TURN = 100000 };

#define LONGEST_ROUND 0.5 /* seconds, so that progress shows */

double js_share_done(const js_search *s) {
    return fmin(fmax((js_stop_now(&s->stop) - s->started) / s->seconds,
                     (double)s->evaluations / (double)s->most_evaluations),
                1);
}

void js_search_report(js_search *s) {
    js_plan_progress progress = {js_share_done(s), s->evaluations,
                                 s->value.objective / s->goal->divisor};
    if (s->on_progress && !s->is_stopped && !s->on_progress(&progress, s->context)) {
        s->is_stopped = true;
    }
    s->next_report = js_stop_now(&s->stop) + LONGEST_ROUND;
}

void js_search_report_if_due(js_search *search) {
    if (pthread_equal(pthread_self(), search->caller) &&
        js_stop_now(&search->stop) >= search->next_report) {
        js_search_report(search);
    }
}

bool js_search_is_stopped(js_search *search) {
    js_search_report_if_due(search);
    return search->is_stopped || js_is_interrupted(&search->stop);
}

bool js_search_is_over(js_search *search) {
    return js_search_is_stopped(search) || js_share_done(search) >= 1;
}

bool js_turn_goes_on(js_chain_turn *turn, bool is_cheap) {
    bool looks = !is_cheap || turn->done % EVALUATIONS_A_LOOK == 0;
    if (turn->done == turn->most || (looks && (js_stop_now(&turn->search->stop) >= turn->deadline ||
                                               js_search_is_stopped(turn->search)))) {
        return false;
    }
    turn->done++;
    return true;
}

typedef struct {
    js_stage_steps steps;
    js_chain_turn turn;
    size_t chains;
    atomic_size_t done;
} search_round;

static bool run_turn(void *context, size_t chain, size_t worker, js_error *error) {
    (void)worker;
    search_round *round = context;
    js_chain_turn turn = round->turn;
    turn.most = turn.most / round->chains + (chain < turn.most % round->chains);
    bool ok = round->steps.run_chain(round->steps.context, chain, &turn, error);
    bool is_cut_short = !ok && error->kind == JS_ERROR_STOPPED;
    atomic_fetch_add(&round->done, turn.done - is_cut_short);
    return ok || is_cut_short;
}

bool js_run_stage(js_search *search, double share, js_stage_steps steps, js_error *error) {
    js_search *s = search;
    bool counts = js_counts_evaluations(s);
    double begun = js_stop_now(&s->stop);
    double end = s->started + s->seconds;
    double length = counts
                        ? floor(share * (double)(s->most_evaluations -
                                                 js_min_size(s->evaluations, s->most_evaluations)))
                        : share * (end - begun);
    size_t first = s->evaluations;
    size_t most = s->stage_limit > 0 ? s->stage_limit : SIZE_MAX;
    bool is_over = false;
    while (!is_over && !js_search_is_over(s)) {
        double done = counts ? (double)(s->evaluations - first) : js_stop_now(&s->stop) - begun;
        size_t tried = s->evaluations - first;
        if (done >= length || tried >= most) {
            break;
        }
        double longest = counts ? (double)(MOST_IN_A_TURN * s->chains) : LONGEST_ROUND;
        double part = fmin(fmin(length / (double)ROUNDS, longest), length - done);
        search_round round = {
            steps,
            {.share = fmax(done / length, (double)tried / (double)most),
             .deadline = counts ? end : begun + done + part,
             .most = counts ? (size_t)fmin(fmax(part, (double)s->chains), length - done) : SIZE_MAX,
             .search = s},
            s->chains,
            0};
        round.turn.most = js_min_size(round.turn.most, js_max_size(most / ROUNDS, s->chains));
        if (!js_parallel_for(s->threads, s->chains, run_turn, &round, error)) {
            return false;
        }
        s->evaluations += round.done;
        if (!steps.gather(steps.context, &is_over, error)) {
            return false;
        }
        js_search_report(s);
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

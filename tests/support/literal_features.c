#include "support/literal_features.h"

#include "support/check.h"
#include "support/formulas.h"
#include "support/literal_state.h"

#include <math.h>

static void record(model *s, happening what, int job, int machine) {
    MUST(s->history->entries < JS_COUNT(s->history->diary));
    s->history->diary[s->history->entries++] = (diary_entry){s->now, what, job, machine};
}

/* Machines that have passed over work choose again when one that shares it changes. */
static void wake_sharers(model *s, int machine) {
    for (int i = 0; i < JOBS * MACHINES; i++) {
        int job = i / MACHINES;
        if (s->jobs[job].stage == SHARED && is_in_queue(s, job, machine) &&
            is_in_queue(s, job, i % MACHINES)) {
            s->machines[i % MACHINES].waits = false;
        }
    }
}

static void leave_queues(model *s, int job, int keeper) {
    for (int m = 0; m < MACHINES; m++) {
        s->machines[m].waited +=
            m != keeper && is_in_queue(s, job, m) ? s->now - joined_at(s, job, m) : 0;
    }
}

static void take_away(model *s, int job, stage next, int left) {
    job_state *state = &s->jobs[job];
    leave_queues(s, job, NONE);
    for (int m = 0; m < MACHINES; m++) {
        s->machines[m].waits &=
            !may_go_to(s, job, m) && !is_at(s, job, MOVING, m) && !is_at(s, job, QUEUED, m);
    }
    if (state->stage == RUNNING) {
        wake_sharers(s, state->machine);
        machine_state *m = &s->machines[state->machine];
        js_placement *placed = placement_of(s, job);
        placed->end = s->now;
        placed->setup_end = m->setup_left > 0 ? s->now : placed->setup_end;
        m->running = NONE;
        m->planned_left = 0;
    }
    state->stage = next;
    state->left = left;
}

static void finish_and_cancel(model *s) {
    for (int m = 0; m < MACHINES; m++) {
        int job = s->machines[m].running;
        if (job != NONE && s->machines[m].real_left == 0) {
            record(s, FINISHED, job, m);
            take_away(s, job, s->jobs[job].step + 1 == STEPS ? GONE : WAITING, m);
            s->jobs[job].step++;
        }
    }
    for (int job = 0; job < JOBS; job++) {
        if (s->shop->jobs[job].cancelled == s->now && s->jobs[job].stage != GONE) {
            if (s->jobs[job].stage != AHEAD) {
                record(s, CANCELLED, job, NONE);
            }
            take_away(s, job, GONE, NONE);
        }
    }
}

static void break_release_and_arrive(model *s) {
    for (int m = 0; m < MACHINES; m++) {
        if (s->machines[m].down != is_broken_at(s->shop, m, s->now)) {
            s->machines[m].down = !s->machines[m].down;
            s->machines[m].waits = false;
            if (s->machines[m].down) {
                wake_sharers(s, m);
            }
            record(s, s->machines[m].down ? BROKE : REPAIRED, NONE, m);
        }
    }
    s->has_delivered = true;
    for (int job = 0; job < JOBS; job++) {
        job_state *state = &s->jobs[job];
        if (state->stage == AHEAD && s->shop->jobs[job].release == s->now) {
            *state = (job_state){.stage = WAITING, .place = NONE, .left = MACHINES};
            record(s, RELEASED, job, NONE);
        }
        if (state->stage == MOVING && state->joined == s->now) {
            state->stage = QUEUED;
            state->place = state->machine;
        }
        if (state->stage == QUEUED && s->machines[state->machine].down && !s->shop->keep_queues &&
            count_candidates(s, times_of(s, job, 0), false) > 1) {
            take_away(s, job, WAITING, MACHINES);
        }
    }
}

static void route(model *s, int job) {
    const int *times = times_of(s, job, 0);
    job_state *state = &s->jobs[job];
    int best = NONE;
    for (int m = 0; m < MACHINES; m++) {
        if (times[m] > 0 && (!s->machines[m].down || count_candidates(s, times, false) == 1) &&
            (best == NONE || machine_priority(s, job, m) > machine_priority(s, job, best))) {
            best = m;
        }
    }
    state->left = MACHINES;
    if (best != NONE) {
        record(s, ROUTED, job, best);
        state->machine = best;
        state->joined = s->now + transport_of(s, state->place, best);
        state->stage = state->joined > s->now ? MOVING : QUEUED;
        state->place = state->stage == QUEUED ? best : state->place;
    }
}

static void start(model *s, int job, int machine) {
    const shop_job *j = &s->shop->jobs[job];
    machine_state *m = &s->machines[machine];
    record(s, STARTED, job, machine);
    take_away(s, job, RUNNING, NONE);
    m->setup_left = setup_of(s, job, machine);
    m->real_left = m->setup_left + j->actual[s->jobs[job].step][machine];
    m->planned_left = m->setup_left + times_of(s, job, 0)[machine];
    m->family = j->family != 0 ? j->family : m->family;
    m->running = job;
    m->advised = NONE;
    m->started++;
    *placement_of(s, job) = (js_placement){s->now, NAN, (uint32_t)machine, s->now};
}

static bool can_work(const model *s, int machine) {
    return is_open_at(s->shop, machine, s->now) && !s->machines[machine].down;
}

static void release_to_candidates(model *s, int job) {
    if (s->policy->routing == JS_PULL && count_candidates(s, times_of(s, job, 0), false) > 1) {
        s->jobs[job].stage = SHARED;
        s->jobs[job].ready = s->now;
    } else {
        route(s, job);
    }
}

static bool is_idle(const model *s, int machine) {
    return s->machines[machine].running == NONE && s->machines[machine].advised == NONE;
}

static bool competes(const model *s, int job, int machine, bool may_pass) {
    bool has_more_urgent = false;
    for (int other = 0; other < JOBS; other++) {
        has_more_urgent |= is_in_queue(s, other, machine) && s->shop->jobs[other].urgent &&
                           !s->shop->jobs[job].urgent;
    }
    return is_in_queue(s, job, machine) && !s->machines[machine].down && !has_more_urgent &&
           (is_idle(s, machine) ? can_work(s, machine) : may_pass);
}

static int taker_of(const model *s, int job, int picker, bool may_pass) {
    int best = NONE;
    for (int m = 0; m < MACHINES; m++) {
        if ((m == picker || competes(s, job, m, may_pass)) &&
            (best == NONE || machine_priority(s, job, m) > machine_priority(s, job, best))) {
            best = m;
        }
    }
    return best;
}

static void advise(model *s, int job, int machine) {
    job_state *state = &s->jobs[job];
    if (state->stage == SHARED) {
        record(s, ROUTED, job, machine);
        leave_queues(s, job, machine);
        *state = (job_state){QUEUED, state->step, machine, machine,
                             .joined = joined_at(s, job, machine)};
    }
    s->machines[machine].advised = job;
}

static void take_turn(model *s, int machine) {
    enum { MOST_PASSED_OVER = 4 };
    bool reads_wft = strstr(formula_of(&s->policy->rules[JS_MAR]), "WFT") != NULL;
    bool passed[JOBS] = {0};
    for (int passes = 0; is_idle(s, machine);) {
        bool offered[JOBS];
        for (int job = 0; job < JOBS; job++) {
            offered[job] = is_in_queue(s, job, machine) && !passed[job];
        }
        int job = best_job(s, machine, offered);
        if (job == NONE) {
            s->machines[machine].waits = passes > 0;
            return;
        }
        int taker = s->jobs[job].stage == SHARED
                        ? taker_of(s, job, machine, reads_wft && passes < MOST_PASSED_OVER)
                        : machine;
        if (is_idle(s, taker)) {
            advise(s, job, taker);
            memset(passed, 0, sizeof passed);
            passes = 0;
        } else {
            passed[job] = true;
            passes++;
        }
    }
}

static void decide(model *s) {
    for (int i = 0; i < (MACHINES + 1) * JOBS; i++) {
        if (s->jobs[i % JOBS].stage == WAITING && s->jobs[i % JOBS].left == i / JOBS) {
            release_to_candidates(s, i % JOBS);
        }
    }
    for (int i = 0; i < JOBS * MACHINES; i++) {
        int m = i % MACHINES;
        s->machines[m].waits &=
            !is_in_queue(s, i / MACHINES, m) || joined_at(s, i / MACHINES, m) < s->now;
    }
    for (int m = 0; m < MACHINES; m++) {
        if (can_work(s, m) && !s->machines[m].waits) {
            take_turn(s, m);
        }
    }
    for (int m = 0; m < MACHINES; m++) {
        if (s->machines[m].advised != NONE) {
            start(s, s->machines[m].advised, m);
        }
    }
}

static void pass_an_hour(model *s) {
    for (int number = 0; number < MACHINES; number++) {
        machine_state *m = &s->machines[number];
        if (m->running != NONE && can_work(s, number)) {
            m->busy++;
            m->real_left--;
            m->planned_left -= m->planned_left > 0;
            if (m->setup_left > 0) {
                m->setup_left--;
                placement_of(s, m->running)->setup_end = s->now + 1;
            }
        }
    }
    s->now++;
    s->has_delivered = false;
}

void run_literal_shop(shop_history *history, const random_shop *shop, const js_instance *instance,
                      const js_policy *policy) {
    model s = {.shop = shop, .instance = instance, .policy = policy, .history = history};
    history->entries = 0;
    for (size_t i = 0; i < JS_COUNT(history->schedule); i++) {
        history->schedule[i] = (js_placement){NAN, NAN, JS_NO_MACHINE, NAN};
    }
    for (int m = 0; m < MACHINES; m++) {
        s.machines[m].running = s.machines[m].advised = NONE;
    }
    for (int first_left = 0; first_left < JOBS; pass_an_hour(&s)) {
        finish_and_cancel(&s);
        break_release_and_arrive(&s);
        decide(&s);
        while (first_left < JOBS && s.jobs[first_left].stage == GONE) {
            first_left++;
        }
    }
}

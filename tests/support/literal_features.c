#include "support/literal_features.h"

#include "support/check.h"
#include "support/formulas.h"

#include <math.h>

enum { NONE = -1 };

typedef enum { AHEAD, WAITING, MOVING, QUEUED, RUNNING, GONE } stage;

typedef struct {
    stage stage;
    int step, machine, place, joined;
    int left; /* the machine that it has just left, or MACHINES */
} job_state;

typedef struct {
    int running, family;
    int setup_left, real_left, planned_left;
    int busy, started, waited;
    bool down;
} machine_state;

typedef struct {
    const random_shop *shop;
    const js_instance *instance;
    const js_policy *policy;
    shop_history *history;
    job_state jobs[JOBS];
    machine_state machines[MACHINES];
    int now;
} model;

static void record(model *s, happening what, int job, int machine) {
    MUST(s->history->entries < JS_COUNT(s->history->diary));
    s->history->diary[s->history->entries++] = (diary_entry){s->now, what, job, machine};
}

static const int *times_of(const model *s, int job, int steps_ahead) {
    return s->shop->jobs[job].planned[s->jobs[job].step + steps_ahead];
}

static js_placement *placement_of(const model *s, int job) {
    return &s->history->schedule[job * STEPS + s->jobs[job].step];
}

static bool is_at(const model *s, int job, stage wanted, int machine) {
    return s->jobs[job].stage == wanted && s->jobs[job].machine == machine;
}

static int count_candidates(const model *s, const int *times, bool only_up) {
    int count = 0;
    for (int m = 0; m < MACHINES; m++) {
        count += times[m] > 0 && !(only_up && s->machines[m].down);
    }
    return count;
}

static int work_of(const model *s, int machine) {
    int work = s->machines[machine].planned_left;
    for (int job = 0; job < JOBS; job++) {
        bool counts = is_at(s, job, QUEUED, machine) || is_at(s, job, MOVING, machine);
        work += counts ? times_of(s, job, 0)[machine] : 0;
    }
    return work;
}

static int setup_of(const model *s, int job, int machine) {
    const shop_job *j = &s->shop->jobs[job];
    int before = s->machines[machine].family;
    bool changes = j->family == 0 || j->family != before;
    return s->shop->machines[machine].setups[before][j->family] +
           (changes ? j->setup[s->jobs[job].step][machine] : 0);
}

static int transport_of(const model *s, int from, int to) {
    return from == NONE ? 0 : s->shop->machines[from].transport[to];
}

static int time_until_available(const model *s, int machine) {
    int time = s->now;
    for (int work = work_of(s, machine); work > 0 || !is_open_at(s->shop, machine, time); time++) {
        work -= is_open_at(s->shop, machine, time);
    }
    return time - s->now;
}

static double machine_priority(const model *s, int job, int machine) {
    const machine_state *m = &s->machines[machine];
    const shop_job *j = &s->shop->jobs[job];
    double now = s->now;
    double queued = 0;
    double waiting = 0;
    bool has_family = false;
    for (int other = 0; other < JOBS; other++) {
        if (is_at(s, other, QUEUED, machine)) {
            queued++;
            waiting += now - s->jobs[other].joined;
            has_family |= j->family != 0 && s->shop->jobs[other].family == j->family;
        }
    }
    double time = times_of(s, job, 0)[machine];
    double remaining = time + s->instance->operations[job * STEPS + s->jobs[job].step].later_work;
    const named_value terminals[] = {
        {"WQT", work_of(s, machine)},
        {"WQS", queued},
        {"WQD", waiting},
        {"WPT", time},
        {"WTW", m->busy},
        {"WD", now - m->busy},
        {"WRL", now > 0 ? (m->waited + waiting) / now : 0},
        {"WTN", m->started},
        {"WU", now > 0 ? m->busy / now : 0},
        {"WRD", m->started > 0 ? (double)m->waited / m->started : 0},
        {"WST", has_family ? 0 : setup_of(s, job, machine)},
        {"WTT", transport_of(s, s->jobs[job].place, machine)},
        {"WAT", time_until_available(s, machine)},
        {"JW", j->weight},
        {"JRPT", remaining},
        {"JSLACK", j->due - now - remaining},
        {NULL, 0},
    };
    return literal_priority(&s->policy->rules[JS_MAR], terminals);
}

static double operation_priority(const model *s, int job, double mean_time, double mean_setup) {
    const job_state *state = &s->jobs[job];
    const shop_job *j = &s->shop->jobs[job];
    const js_operation *means = &s->instance->operations[job * STEPS + state->step];
    bool last = state->step + 1 == STEPS;
    double next_work = last ? 0 : INFINITY;
    double next_transport = next_work;
    for (int m = 0; !last && m < MACHINES; m++) {
        const int *next = times_of(s, job, 1);
        if (next[m] > 0) {
            bool counts = !s->machines[m].down || count_candidates(s, next, true) == 0;
            next_work = counts ? fmin(next_work, work_of(s, m)) : next_work;
            next_transport = fmin(next_transport, transport_of(s, state->machine, m));
        }
    }
    double time = times_of(s, job, 0)[state->machine];
    const named_value terminals[] = {
        {"PT", time},
        {"OL", STEPS - state->step},
        {"RPT", time + means->later_work},
        {"TIS", s->now - j->release},
        {"TIQ", s->now - state->joined},
        {"TDD", j->due - s->now},
        {"SLACK", j->due - s->now - (time + means->later_work)},
        {"TOD", means->operation_due - s->now},
        {"W", j->weight},
        {"NPT", means->next_time},
        {"WINQ", next_work},
        {"APT", mean_time},
        {"ST", setup_of(s, job, state->machine)},
        {"AST", mean_setup},
        {"NTT", next_transport},
        {NULL, 0},
    };
    return literal_priority(&s->policy->rules[JS_JSR], terminals);
}

static void take_away(model *s, int job, stage next, int left) {
    job_state *state = &s->jobs[job];
    if (state->stage == QUEUED) {
        s->machines[state->machine].waited += s->now - state->joined;
    }
    if (state->stage == RUNNING) {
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
            record(s, s->machines[m].down ? BROKE : REPAIRED, NONE, m);
        }
    }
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

static int choose(const model *s, int machine) {
    bool urgent = false;
    for (int job = 0; job < JOBS; job++) {
        urgent |= is_at(s, job, QUEUED, machine) && s->shop->jobs[job].urgent;
    }
    int others[JOBS];
    int count = 0;
    double time = 0;
    double setup = 0;
    for (int job = 0; job < JOBS; job++) {
        if (is_at(s, job, QUEUED, machine) && s->shop->jobs[job].urgent == urgent) {
            others[count++] = job;
            time += times_of(s, job, 0)[machine];
            setup += setup_of(s, job, machine);
        }
    }
    int best = NONE;
    for (int i = 0; i < count; i++) {
        if (best == NONE || operation_priority(s, others[i], time / count, setup / count) >
                                operation_priority(s, best, time / count, setup / count)) {
            best = others[i];
        }
    }
    return best;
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
    m->started++;
    *placement_of(s, job) = (js_placement){s->now, NAN, (uint32_t)machine, s->now};
}

static bool can_work(const model *s, int machine) {
    return is_open_at(s->shop, machine, s->now) && !s->machines[machine].down;
}

static void decide(model *s) {
    for (int i = 0; i < (MACHINES + 1) * JOBS; i++) {
        if (s->jobs[i % JOBS].stage == WAITING && s->jobs[i % JOBS].left == i / JOBS) {
            route(s, i % JOBS);
        }
    }
    int chosen[MACHINES];
    for (int m = 0; m < MACHINES; m++) {
        chosen[m] = s->machines[m].running == NONE && can_work(s, m) ? choose(s, m) : NONE;
    }
    for (int m = 0; m < MACHINES; m++) {
        if (chosen[m] != NONE) {
            start(s, chosen[m], m);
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
}

void run_literal_shop(shop_history *history, const random_shop *shop, const js_instance *instance,
                      const js_policy *policy) {
    model s = {.shop = shop, .instance = instance, .policy = policy, .history = history};
    history->entries = 0;
    for (size_t i = 0; i < JS_COUNT(history->schedule); i++) {
        history->schedule[i] = (js_placement){NAN, NAN, JS_NO_MACHINE, NAN};
    }
    for (int m = 0; m < MACHINES; m++) {
        s.machines[m].running = NONE;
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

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

static void end_placement(const model *s, int job, int step, int machine) {
    js_placement *placed = &s->history->schedule[job * STEPS + step];
    placed->end = s->now;
    placed->setup_end = s->machines[machine].setup_left > 0 ? s->now : placed->setup_end;
}

/* The rest of a batch goes on, under the name of the one that was picked first. */
static void leave_machine(model *s, int job, int machine) {
    machine_state *m = &s->machines[machine];
    wake_sharers(s, machine);
    m->running = NONE;
    const diary_entry *diary = s->history->diary;
    for (const diary_entry *e = diary; m->running == NONE && e < diary + s->history->entries; e++) {
        if (e->what == STARTED && e->job != job && is_at(s, e->job, RUNNING, machine) &&
            e->time == placement_of(s, e->job)->start) {
            m->running = e->job;
        }
    }
    if (m->running == NONE) {
        m->since = s->now;
        m->planned_left = 0;
        m->paused = false;
        keep_only(m, 0);
    } else {
        m->step = s->jobs[m->running].step;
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
        end_placement(s, job, state->step, state->machine);
        leave_machine(s, job, state->machine);
    }
    state->stage = next;
    state->left = left;
}

/* A pinned step is there just in time, and any other sets off when it is available. */
static int hold_back(const model *s, int job, int ready) {
    const shop_job *j = &s->shop->jobs[job];
    const job_state *state = &s->jobs[job];
    for (int m = 0; j->pinned[state->step] > 0 && m < MACHINES; m++) {
        while (j->planned[state->step][m] > 0 &&
               ready + transport_of(s, state->place, m) < j->pinned[state->step]) {
            ready++;
        }
    }
    return ready > j->available[state->step] ? ready : j->available[state->step];
}

static void move_on(model *s, int job, int machine) {
    job_state *state = &s->jobs[job];
    state->ready = state->left_shop =
        (int)lag_end(s->shop, &s->shop->jobs[job], state->step++, s->now);
    state->ready = state->step < STEPS ? hold_back(s, job, state->ready) : state->ready;
    state->stage = state->ready > s->now ? RESTING : WAITING;
    state->stage = state->step == STEPS ? GONE : state->stage;
    state->left = machine;
}

/* Its job has gone on to a later operation. */
static bool is_overlapped(const model *s, int machine) {
    const machine_state *m = &s->machines[machine];
    return m->running != NONE && m->step < s->jobs[m->running].step;
}

static void finish_on(model *s, int machine) {
    machine_state *m = &s->machines[machine];
    while (m->running != NONE && m->real_left == 0) {
        int job = m->running;
        record(s, FINISHED, job, machine);
        if (is_overlapped(s, machine)) {
            end_placement(s, job, m->step, machine);
            leave_machine(s, job, machine);
        } else {
            take_away(s, job, WAITING, machine);
            move_on(s, job, machine);
        }
    }
    if (m->running != NONE && s->shop->jobs[m->running].overlaps[m->step] &&
        m->real_left == m->half && !is_overlapped(s, machine)) {
        record(s, TRANSFERRED, m->running, machine);
        move_on(s, m->running, machine);
    }
}

static void finish_and_cancel(model *s) {
    for (int m = 0; m < MACHINES; m++) {
        finish_on(s, m);
    }
    for (int job = 0; job < JOBS; job++) {
        if (s->shop->jobs[job].cancelled == s->now && s->jobs[job].stage != GONE) {
            if (s->jobs[job].stage != AHEAD) {
                record(s, CANCELLED, job, NONE);
            }
            take_away(s, job, GONE, NONE);
            s->jobs[job].left_shop = s->now;
            for (int m = 0; m < MACHINES; m++) {
                if (s->machines[m].running == job) {
                    end_placement(s, job, s->machines[m].step, m);
                    leave_machine(s, job, m);
                }
            }
        }
    }
}

static bool has_its_parts(const model *s, int job) {
    bool has = true;
    for (int part = job - s->shop->jobs[job].parts; part < job; part++) {
        has &= s->jobs[part].stage == GONE && s->jobs[part].left_shop <= s->now;
    }
    return has;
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
            *state = (job_state){.stage = HELD, .place = NONE};
            record(s, RELEASED, job, NONE);
        }
        if (state->stage == HELD && has_its_parts(s, job)) {
            state->stage = RESTING;
            state->ready = hold_back(
                s, job, (int)delay_end(s->shop, s->shop->jobs[job].outside_first, s->now));
        }
        if (state->stage == RESTING && state->ready == s->now) {
            state->stage = WAITING;
            state->left = MACHINES;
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
    m->started++;
    *placement_of(s, job) = (js_placement){s->now, NAN, (uint32_t)machine, s->now, 0};
    int actual = j->actual[s->jobs[job].step][machine];
    if (m->running == NONE) {
        m->real_left = m->planned_left = m->setup_left = setup_of(s, job, machine);
        m->family = family_of(s, job) != 0 ? family_of(s, job) : m->family;
        m->running = job;
        m->since = s->now;
        m->step = s->jobs[job].step;
        m->half = actual / 2;
        m->advised = NONE;
    }
    m->real_left = (int)fmax(m->real_left, m->setup_left + actual);
    m->planned_left = (int)fmax(m->planned_left, m->setup_left + times_of(s, job, 0)[machine]);
}

static void release_to_candidates(model *s, int job) {
    if (s->policy->routing == JS_PULL && count_candidates(s, times_of(s, job, 0), false) > 1) {
        s->jobs[job].stage = SHARED;
        s->jobs[job].ready = s->now;
    } else {
        route(s, job);
    }
}

static bool competes(const model *s, int job, int machine, bool may_pass) {
    bool has_more_urgent = false;
    for (int other = 0; other < JOBS; other++) {
        has_more_urgent |= is_in_queue(s, other, machine) && s->shop->jobs[other].urgent &&
                           !s->shop->jobs[job].urgent;
    }
    return is_in_queue(s, job, machine) && !s->machines[machine].down && !has_more_urgent &&
           (is_idle(s, machine) ? can_work(s, machine) && can_start(s, job, machine) : may_pass);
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

typedef struct {
    int jobs[JOBS];
    int count;
} start_list;

static void commit(model *s, pick chosen, start_list *starts) {
    int leader = chosen.job;
    int machine = chosen.taker;
    int room = machine == OVEN ? CAPACITY : 0;
    take_members(s, machine, leader);
    bool taken[JOBS] = {0};
    for (int job = leader; job != NONE;) {
        advise(s, job, machine);
        s->machines[machine].advised = leader;
        starts->jobs[starts->count++] = job;
        taken[job] = true;
        room -= s->shop->jobs[job].size;
        bool offered[JOBS];
        for (int i = 0; i < JOBS; i++) {
            offered[i] =
                is_in_queue(s, i, machine) && !taken[i] && s->shop->jobs[i].size <= room &&
                family_of(s, i) == family_of(s, leader) &&
                !(held_needs(s->shop, i, s->jobs[i].step, machine) & ~s->machines[machine].held);
        }
        job = best_job(s, machine, offered);
    }
}

static bool pick_on(const model *s, int machine, pick *own) {
    bool offered[JOBS];
    for (int job = 0; job < JOBS; job++) {
        offered[job] = is_in_queue(s, job, machine) && can_start(s, job, machine);
    }
    int job = is_idle(s, machine) && can_work(s, machine) ? best_job(s, machine, offered) : NONE;
    *own = (pick){job, machine,
                  job != NONE && s->jobs[job].stage == SHARED ? taker_of(s, job, machine, false)
                                                              : machine};
    return job != NONE;
}

/* No machine passes work over here, so under pull routing the MAR must not read WFT. */
static bool share_out_once(model *s, start_list *starts) {
    pick picks[MACHINES];
    int count = 0;
    for (int m = 0; m < MACHINES; m++) {
        while (pick_on(s, m, &picks[count])) {
            if (needs_on(s, picks[count].job, picks[count].taker) != 0) {
                count++;
                break;
            }
            commit(s, picks[count], starts);
        }
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (is_idle(s, picks[i].picker) && is_idle(s, picks[i].taker) &&
            is_in_queue(s, picks[i].job, picks[i].picker)) {
            picks[kept++] = picks[i];
        }
    }
    if (kept > 0) {
        commit(s, *best_pick(s, picks, kept), starts);
    }
    return count > 0;
}

static void follow_shifts(model *s) {
    bool has_news[MACHINES];
    for (int m = 0; m < MACHINES; m++) {
        bool was_paused = s->machines[m].paused;
        if (s->machines[m].running != NONE && s->machines[m].setup_left == 0) {
            keep_only(&s->machines[m], s->machines[m].held);
        }
        has_news[m] = lose_members(s, m) && !was_paused;
    }
    for (int m = 0; m < MACHINES; m++) {
        if (resume(s, m)) {
            has_news[m] = true;
            m = -1;
        }
    }
    for (int m = 0; m < MACHINES; m++) {
        if (has_news[m]) {
            record(s, s->machines[m].paused ? PAUSED : RESUMED, s->machines[m].running, m);
        }
    }
}

static void decide(model *s) {
    follow_shifts(s);
    for (int i = 0; i < (MACHINES + 1) * JOBS; i++) {
        if (s->jobs[i % JOBS].stage == WAITING && s->jobs[i % JOBS].left == i / JOBS) {
            release_to_candidates(s, i % JOBS);
        }
    }
    if (s->shop->has_constraints) {
        start_list starts = {0};
        while (share_out_once(s, &starts)) {
        }
        for (int i = 0; i < starts.count; i++) {
            start(s, starts.jobs[i], s->jobs[starts.jobs[i]].machine);
        }
        return;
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

/* It has done its first lot, and the second has not come. */
static bool is_starved(const model *s, int machine) {
    const machine_state *m = &s->machines[machine];
    const shop_job *j = &s->shop->jobs[m->running];
    if (m->step == 0 || !j->overlaps[m->step - 1] || m->real_left > m->half) {
        return false;
    }
    const js_placement *before = &s->history->schedule[m->running * STEPS + m->step - 1];
    return isnan(before->end) || lag_end(s->shop, j, m->step - 1, before->end) +
                                         transport_of(s, (int)before->machine, machine) >
                                     s->now;
}

static void pass_an_hour(model *s) {
    for (int number = 0; number < MACHINES; number++) {
        machine_state *m = &s->machines[number];
        if (m->running != NONE && can_work(s, number) && !m->paused) {
            m->busy++;
            m->real_left -= !is_starved(s, number);
            m->planned_left -= m->planned_left > 0;
            if (m->setup_left > 0) {
                m->setup_left--;
                for (int job = 0; job < JOBS; job++) {
                    if (is_at(s, job, RUNNING, number)) {
                        placement_of(s, job)->setup_end = s->now + 1;
                    }
                }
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
        history->schedule[i] = (js_placement){NAN, NAN, JS_NO_MACHINE, NAN, 0};
    }
    for (int m = 0; m < MACHINES; m++) {
        s.machines[m].running = s.machines[m].advised = NONE;
    }
    for (int first_left = 0; first_left < JOBS; pass_an_hour(&s)) {
        MUST(s.now < NEVER);
        finish_and_cancel(&s);
        break_release_and_arrive(&s);
        decide(&s);
        while (first_left < JOBS && s.jobs[first_left].stage == GONE) {
            first_left++;
        }
    }
}

/* docs/reference/rules.md, with every terminal counted up afresh. */
#include "support/formulas.h"
#include "support/literal_state.h"

#include <math.h>

static double work_of(const model *s, int machine) {
    double work = s->machines[machine].planned_left;
    for (int job = 0; job < JOBS; job++) {
        if (is_at(s, job, QUEUED, machine) || is_at(s, job, MOVING, machine)) {
            work += times_of(s, job, 0)[machine];
        } else if (may_go_to(s, job, machine)) {
            const int *times = times_of(s, job, 0);
            work += (float)((double)times[machine] / count_candidates(s, times, false));
        }
    }
    return work;
}

/* Until the machine has done so much, and is open. */
static double time_until_available(const model *s, int machine, double work) {
    int time = s->now;
    for (; work >= 1 || !is_open_at(s->shop, machine, time); time++) {
        work -= is_open_at(s->shop, machine, time);
    }
    return time - s->now + work;
}

/* Between the start and the end of `work` that follows the work `before`. */
static double time_off_in(const model *s, int machine, double before, double work) {
    double start = s->now + time_until_available(s, machine, before);
    int off = 0;
    int hour = (int)start;
    for (work -= hour + 1 - start; work > 0;) {
        bool open = is_open_at(s->shop, machine, ++hour);
        work -= open;
        off += !open;
    }
    return off;
}

static int open_by(const model *s, int machine, int time) {
    int open = time < 0 ? time : 0;
    for (int hour = 0; hour < time; hour++) {
        open += is_open_at(s->shop, machine, hour);
    }
    return open;
}

static int latest_start(const model *s, int machine, int end, int work) {
    for (; work > 0; end--) {
        work -= end <= 0 || is_open_at(s->shop, machine, end - 1);
    }
    return end;
}

static int lag_start(const model *s, const shop_job *j, int step, int end) {
    return lag_counts(j, step) ? delay_start(s->shop, j->waits[step],
                                             delay_start(s->shop, j->outside_after[step], end))
                               : end;
}

static int open_slack(const model *s, int job, int machine) {
    const shop_job *j = &s->shop->jobs[job];
    int end = lag_start(s, j, STEPS - 1, j->due);
    for (int step = STEPS - 1; step > s->jobs[job].step; step--) {
        int latest = -NEVER;
        for (int m = 0; m < MACHINES; m++) {
            int start =
                j->planned[step][m] > 0 ? latest_start(s, m, end, j->planned[step][m]) : -NEVER;
            latest = start > latest ? start : latest;
        }
        end = lag_start(s, j, step - 1, latest);
    }
    return open_by(s, machine, latest_start(s, machine, end, times_of(s, job, 0)[machine])) -
           open_by(s, machine, s->now);
}

static double least_work(const model *s, const int *times) {
    double least = INFINITY;
    for (int m = 0; m < MACHINES; m++) {
        if (times[m] > 0 && (!s->machines[m].down || count_candidates(s, times, true) == 0)) {
            least = fmin(least, work_of(s, m));
        }
    }
    return least;
}

static int work_in_hand(const model *s, int machine) {
    int job = s->machines[machine].advised;
    return job != NONE && s->policy->routing == JS_PULL
               ? setup_of(s, job, machine) + times_of(s, job, 0)[machine]
               : s->machines[machine].planned_left;
}

static double batch_fill(const model *s, int machine, double size) {
    return s->shop->has_constraints && machine == OVEN ? fmin(size / CAPACITY, 1) : 1;
}

static double mean_time(const model *s, const int *times) {
    return (double)(times[0] + times[1] + times[2] + times[3]) / count_candidates(s, times, false);
}

/* What the operation after the one in process on `from` counts at `machine`. Sets its mean time. */
static double share_coming(const model *s, int from, int machine, double *time) {
    const machine_state *m = &s->machines[from];
    if (m->running == NONE || m->since == s->now || m->planned_left <= 0 || m->step + 1 == STEPS) {
        return 0;
    }
    const int *times = s->shop->jobs[m->running].planned[m->step + 1];
    *time = mean_time(s, times);
    return times[machine] > 0 ? look_ahead_share((size_t)count_candidates(s, times, false)) : 0;
}

static double delay_to_others(const model *s, int machine, double time) {
    double delay = 0;
    for (int from = 0; from < MACHINES; from++) {
        double unused = 0;
        double overlap = s->machines[machine].planned_left + time - s->machines[from].planned_left;
        delay += share_coming(s, from, machine, &unused) * fmax(overlap, 0);
    }
    return delay;
}

static double mean_inbound(const model *s, const int *next) {
    double total = 0;
    for (int machine = 0; machine < MACHINES; machine++) {
        double inbound = 0;
        for (int from = 0; next[machine] > 0 && from < MACHINES; from++) {
            double time = 0;
            double share = share_coming(s, from, machine, &time);
            inbound += share * time;
        }
        total += inbound;
    }
    return total / count_candidates(s, next, false);
}

double machine_priority(const model *s, int job, int machine) {
    const machine_state *m = &s->machines[machine];
    const shop_job *j = &s->shop->jobs[job];
    double now = s->now;
    double queued = 0;
    double waiting = 0;
    bool has_family = false;
    double size = j->size;
    for (int other = 0; other < JOBS; other++) {
        if (is_in_queue(s, other, machine)) {
            queued++;
            size += other != job && family_of(s, other) == family_of(s, job)
                        ? s->shop->jobs[other].size
                        : 0;
            waiting += now - joined_at(s, other, machine);
            has_family |= family_of(s, job) != 0 && family_of(s, other) == family_of(s, job);
        }
    }
    double time = times_of(s, job, 0)[machine];
    double remaining = time + s->instance->operations[job * STEPS + s->jobs[job].step].later_work;
    bool pulls = s->policy->routing == JS_PULL;
    int setup = has_family && !pulls ? 0 : setup_of(s, job, machine);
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
        {"WST", setup},
        {"WTT", transport_of(s, s->jobs[job].place, machine)},
        {"WAT", time_until_available(s, machine, work_of(s, machine))},
        {"JW", j->weight},
        {"JRPT", remaining},
        {"JSLACK", j->due - now - remaining},
        {"WFT", time_until_available(s, machine, work_in_hand(s, machine))},
        {"WOFF", time_off_in(s, machine, pulls ? work_in_hand(s, machine) : work_of(s, machine),
                             setup + time)},
        {"JOSLACK", open_slack(s, job, machine)},
        {"WBF", batch_fill(s, machine, size)},
        {"WLR", !can_meet(s, needs_on(s, job, machine))},
        {"WIQ", work_of(s, machine) - m->planned_left},
        {"MWT", m->running != NONE ? -m->planned_left : s->now - m->since},
        {"JNPT", s->jobs[job].step + 1 < STEPS ? mean_time(s, times_of(s, job, 1)) : 0},
        {"JNOR", STEPS - 1 - s->jobs[job].step},
        {"JTIS", now - j->release},
        {"WDN", delay_to_others(s, machine, time)},
        {NULL, 0},
    };
    return literal_priority(&s->policy->rules[JS_MAR], terminals);
}

typedef struct {
    double count, time, setup;
    double family_time[FAMILIES], family_size[FAMILIES];
} queue_sums;

static void add_to_sums(const model *s, int job, int machine, queue_sums *queue) {
    queue->count++;
    queue->time += times_of(s, job, 0)[machine];
    queue->setup += setup_of(s, job, machine);
    queue->family_time[family_of(s, job)] += times_of(s, job, 0)[machine];
    queue->family_size[family_of(s, job)] += s->shop->jobs[job].size;
}

static double resource_share(const model *s, int job, int machine) {
    double share = 0;
    for (int resource = 0; resource < RESOURCES; resource++) {
        double count = 0;
        for (int member = 0; member < MEMBERS; member++) {
            count += has_skill[resource][member] && is_free(s, member);
        }
        share += needs_on(s, job, machine) >> resource & 1 ? 1 / fmax(count, 1) : 0;
    }
    return share;
}

/* Returns NOP, and sets *work to SW. */
static double open_parts(const model *s, int job, double *work) {
    double most = 0;
    for (int assembly = job + 1; assembly < JOBS && assembly - s->shop->jobs[assembly].parts <= job;
         assembly++) {
        double open = 0;
        for (int part = assembly - s->shop->jobs[assembly].parts;
             s->jobs[assembly].stage != GONE && part < assembly; part++) {
            if (s->jobs[part].stage == GONE) {
                continue;
            }
            double mean = mean_time(s, times_of(s, part, 0));
            open++;
            *work = fmax(
                *work,
                part == job
                    ? 0
                    : mean + s->instance->operations[part * STEPS + s->jobs[part].step].later_work);
        }
        most = fmax(most, open);
    }
    return most;
}

static double operation_priority(const model *s, int job, int machine, const queue_sums *queue) {
    const job_state *state = &s->jobs[job];
    const shop_job *j = &s->shop->jobs[job];
    const js_operation *means = &s->instance->operations[job * STEPS + state->step];
    bool last = state->step + 1 == STEPS;
    double next_transport = last ? 0 : INFINITY;
    double fastest = INFINITY;
    for (int m = 0; m < MACHINES; m++) {
        if (!last && times_of(s, job, 1)[m] > 0) {
            next_transport = fmin(next_transport, transport_of(s, machine, m));
        }
        fastest = times_of(s, job, 0)[m] > 0 ? fmin(fastest, times_of(s, job, 0)[m]) : fastest;
    }
    double later_work = 0;
    for (int ahead = 1; state->step + ahead < STEPS; ahead++) {
        later_work += least_work(s, times_of(s, job, ahead));
    }
    double sibling_work = 0;
    double parts = open_parts(s, job, &sibling_work);
    double time = times_of(s, job, 0)[machine];
    const named_value terminals[] = {
        {"PT", time},
        {"OL", STEPS - state->step},
        {"RPT", time + means->later_work},
        {"TIS", s->now - j->release},
        {"TIQ", s->now - joined_at(s, job, machine)},
        {"TDD", j->due - s->now},
        {"SLACK", j->due - s->now - (time + means->later_work)},
        {"TOD", means->operation_due - s->now},
        {"W", j->weight},
        {"NPT", means->next_time},
        {"WINQ", last ? 0 : least_work(s, times_of(s, job, 1))},
        {"APT", queue->time / queue->count},
        {"ST", setup_of(s, job, machine)},
        {"AST", queue->setup / queue->count},
        {"NTT", next_transport},
        {"OSLACK", open_slack(s, job, machine)},
        {"OTDD", open_by(s, machine, j->due) - open_by(s, machine, s->now)},
        {"XPT", time - fastest},
        {"TOFF", time_off_in(s, machine, 0, setup_of(s, job, machine) + time)},
        {"NOC", count_candidates(s, times_of(s, job, 0), false)},
        {"FWQ", queue->family_time[family_of(s, job)]},
        {"BF", batch_fill(s, machine, queue->family_size[family_of(s, job)])},
        {"WAIT", mean_lag(j, state->step)},
        {"RS", resource_share(s, job, machine)},
        {"NOP", parts},
        {"SW", sibling_work},
        {"LWQ", later_work},
        {"NIQ", queue->count},
        {"QPT", queue->time},
        {"XWINQ",
         last ? 0 : least_work(s, times_of(s, job, 1)) + mean_inbound(s, times_of(s, job, 1))},
        {NULL, 0},
    };
    return literal_priority(&s->policy->rules[JS_JSR], terminals);
}

int best_job(const model *s, int machine, const bool offered[JOBS]) {
    bool urgent = false;
    for (int job = 0; job < JOBS; job++) {
        urgent |= offered[job] && s->shop->jobs[job].urgent;
    }
    queue_sums queue = {0};
    for (int job = 0; job < JOBS; job++) {
        if (offered[job] && s->shop->jobs[job].urgent == urgent) {
            add_to_sums(s, job, machine, &queue);
        }
    }
    int best = NONE;
    double highest = 0;
    for (int job = 0; job < JOBS; job++) {
        if (offered[job] && s->shop->jobs[job].urgent == urgent) {
            double priority = operation_priority(s, job, machine, &queue);
            best = best == NONE || priority > highest ? job : best;
            highest = best == job ? priority : highest;
        }
    }
    return best;
}

const pick *best_pick(const model *s, const pick *picks, int count) {
    bool urgent = false;
    queue_sums means = {0};
    for (int i = 0; i < count; i++) {
        urgent |= s->shop->jobs[picks[i].job].urgent;
    }
    for (int i = 0; i < count; i++) {
        if (s->shop->jobs[picks[i].job].urgent == urgent) {
            add_to_sums(s, picks[i].job, picks[i].picker, &means);
        }
    }
    const pick *best = NULL;
    double highest = 0;
    for (const pick *p = picks; p < picks + count; p++) {
        queue_sums queue = {0};
        for (int job = 0; job < JOBS; job++) {
            if (is_in_queue(s, job, p->picker)) {
                add_to_sums(s, job, p->picker, &queue);
            }
        }
        queue.count = means.count;
        queue.time = means.time;
        queue.setup = means.setup;
        double priority = operation_priority(s, p->job, p->picker, &queue);
        if (s->shop->jobs[p->job].urgent == urgent &&
            (!best || priority > highest || (priority == highest && p->job < best->job))) {
            best = p;
            highest = priority;
        }
    }
    return best;
}

#include "support/literal_shop.h"

#include "eval/replication.h"
#include "jit/jit.h"
#include "rule/terminal.h"
#include "support/check.h"
#include "support/formulas.h"

#include <math.h>

typedef enum { AHEAD, QUEUED, PICKED, RUNNING, DONE } stage;

typedef struct {
    stage stage;
    size_t job;
    double joined;
    double time;
} progress;

typedef struct {
    const js_instance *instance;
    const js_policy *policy;
    progress *states;
    js_placement *schedule;
    double now;
} shop;

static const js_candidate *candidates_of(const shop *s, size_t operation) {
    return s->instance->candidates + s->instance->operations[operation].first_candidate;
}

static size_t count_of(const shop *s, size_t operation) {
    return s->instance->operations[operation].candidate_count;
}

static double mean_of(const shop *s, size_t operation) {
    double total = 0;
    for (size_t i = 0; i < count_of(s, operation); i++) {
        total += candidates_of(s, operation)[i].time;
    }
    return total / (double)count_of(s, operation);
}

static double means_of(const shop *s, size_t from, size_t past) {
    double total = 0;
    for (size_t operation = from; operation < past; operation++) {
        total += mean_of(s, operation);
    }
    return total;
}

typedef struct {
    double queued, queued_work, queued_wait, left, busy, started, started_wait, last_end;
    bool running;
} machine_sums;

static machine_sums sums_of(const shop *s, size_t machine) {
    machine_sums m = {0};
    for (size_t i = 0; i < s->instance->operation_count; i++) {
        const progress *state = &s->states[i];
        if (state->stage == AHEAD || state->stage == PICKED || s->schedule[i].machine != machine) {
            continue;
        }
        if (state->stage == QUEUED) {
            m.queued++;
            m.queued_work += state->time;
            m.queued_wait += s->now - state->joined;
            continue;
        }
        m.running |= state->stage == RUNNING;
        m.left += state->stage == RUNNING ? s->schedule[i].end - s->now : 0;
        m.busy += fmin(s->now, s->schedule[i].end) - s->schedule[i].start;
        m.started++;
        m.last_end = fmax(m.last_end, s->schedule[i].end);
        m.started_wait += s->schedule[i].start - state->joined;
    }
    return m;
}

static double fastest_of(const shop *s, size_t operation) {
    double least = INFINITY;
    for (size_t i = 0; i < count_of(s, operation); i++) {
        least = fmin(least, candidates_of(s, operation)[i].time);
    }
    return least;
}

static double slack_of(const shop *s, size_t operation, size_t job, double time) {
    double end = s->instance->operations[operation].due;
    for (size_t later = s->instance->jobs[job + 1].first_operation - 1; later > operation;
         later--) {
        end -= fastest_of(s, later);
    }
    return end - time - s->now;
}

static double least_work_of(const shop *s, size_t operation) {
    double least = INFINITY;
    for (size_t i = 0; i < count_of(s, operation); i++) {
        machine_sums m = sums_of(s, candidates_of(s, operation)[i].machine);
        least = fmin(least, m.queued_work + m.left);
    }
    return least;
}

/* How much an operation in process counts as coming to a machine next. */
static double share_for(const shop *s, size_t operation, size_t machine) {
    const progress *state = &s->states[operation];
    if (state->stage != RUNNING || s->schedule[operation].start == s->now ||
        s->schedule[operation].end <= s->now ||
        operation + 1 == s->instance->jobs[state->job + 1].first_operation) {
        return 0;
    }
    for (size_t i = 0; i < count_of(s, operation + 1); i++) {
        if (candidates_of(s, operation + 1)[i].machine == machine) {
            return look_ahead_share(count_of(s, operation + 1));
        }
    }
    return 0;
}

/* Returns WDN's sum for an operation that would end at `end`, and sets the work that is coming. */
static double look_ahead(const shop *s, size_t machine, double end, double *inbound) {
    double delay = 0;
    *inbound = 0;
    for (size_t from = 0; from < s->instance->machine_count; from++) {
        for (size_t i = 0; i < s->instance->operation_count; i++) {
            double share = s->schedule[i].machine == from ? share_for(s, i, machine) : 0;
            delay += share * fmax(end - s->schedule[i].end, 0);
            *inbound += share > 0 ? share * mean_of(s, i + 1) : 0;
        }
    }
    return delay;
}

static double mean_inbound_of(const shop *s, size_t operation) {
    double total = 0;
    for (size_t i = 0; i < count_of(s, operation); i++) {
        double inbound = 0;
        look_ahead(s, candidates_of(s, operation)[i].machine, 0, &inbound);
        total += inbound;
    }
    return total / (double)count_of(s, operation);
}

static bool reads(const shop *s, const char *terminal) {
    return js_terminals_include(js_policy_terminals(s->policy), terminal);
}

static double machine_priority(const shop *s, size_t operation, size_t job,
                               js_candidate candidate) {
    const js_operation *facts = &s->instance->operations[operation];
    double remaining =
        candidate.time + means_of(s, operation + 1, s->instance->jobs[job + 1].first_operation);
    machine_sums m = sums_of(s, candidate.machine);
    size_t later = s->instance->jobs[job + 1].first_operation - operation - 1;
    double unused = 0;
    const named_value terminals[] = {
        {"WQT", m.queued_work + m.left},
        {"WQS", m.queued},
        {"WQD", m.queued_wait},
        {"WPT", candidate.time},
        {"WTW", m.busy},
        {"WD", s->now - m.busy},
        {"WRL", s->now > 0 ? (m.started_wait + m.queued_wait) / s->now : 0},
        {"WTN", m.started},
        {"WU", s->now > 0 ? m.busy / s->now : 0},
        {"WRD", m.started > 0 ? m.started_wait / m.started : 0},
        {"WST", 0},
        {"WTT", 0},
        {"WAT", m.queued_work + m.left},
        {"JW", facts->weight},
        {"JRPT", remaining},
        {"JSLACK", facts->due - s->now - remaining},
        {"WFT", m.left},
        {"WOFF", 0},
        {"JOSLACK", slack_of(s, operation, job, candidate.time)},
        {"WBF", 1},
        {"WLR", 0},
        {"WIQ", m.queued_work},
        {"MWT", s->now - m.last_end},
        {"JNPT", later > 0 ? mean_of(s, operation + 1) : 0},
        {"JNOR", (double)later},
        {"JTIS", s->now - facts->release},
        {"WDN", reads(s, "WDN")
                    ? look_ahead(s, candidate.machine, s->now + m.left + candidate.time, &unused)
                    : 0},
        {NULL, 0},
    };
    return literal_priority(&s->policy->rules[JS_MAR], terminals);
}

static double operation_priority(const shop *s, size_t operation, machine_sums queue) {
    const progress *state = &s->states[operation];
    const js_operation *job = &s->instance->operations[operation];
    size_t first = s->instance->jobs[state->job].first_operation;
    size_t past = s->instance->jobs[state->job + 1].first_operation;
    bool last = operation + 1 == past;
    double remaining = state->time + means_of(s, operation + 1, past);
    double total = means_of(s, first, past);
    double due = total > 0 ? job->release + (job->due - job->release) / total *
                                                means_of(s, first, operation + 1)
                           : job->due;
    double later_work = 0;
    for (size_t later = operation + 1; later < past; later++) {
        later_work += least_work_of(s, later);
    }
    const named_value terminals[] = {
        {"PT", state->time},
        {"OL", (double)(past - operation)},
        {"RPT", remaining},
        {"TIS", s->now - job->release},
        {"TIQ", s->now - state->joined},
        {"TDD", job->due - s->now},
        {"SLACK", job->due - s->now - remaining},
        {"TOD", due - s->now},
        {"W", job->weight},
        {"NPT", last ? 0 : mean_of(s, operation + 1)},
        {"WINQ", last ? 0 : least_work_of(s, operation + 1)},
        {"APT", queue.queued_work / queue.queued},
        {"ST", 0},
        {"AST", 0},
        {"NTT", 0},
        {"OSLACK", slack_of(s, operation, state->job, state->time)},
        {"OTDD", job->due - s->now},
        {"XPT", state->time - fastest_of(s, operation)},
        {"TOFF", 0},
        {"NOC", (double)count_of(s, operation)},
        {"FWQ", queue.queued_work},
        {"LWQ", later_work},
        {"BF", 1},
        {"WAIT", 0},
        {"RS", 0},
        {"NOP", 0},
        {"SW", 0},
        {"NIQ", queue.queued},
        {"QPT", queue.queued_work},
        {"XWINQ", last || !reads(s, "XWINQ")
                      ? 0
                      : least_work_of(s, operation + 1) + mean_inbound_of(s, operation + 1)},

        {NULL, 0},
    };
    return literal_priority(&s->policy->rules[JS_JSR], terminals);
}

static void route(shop *s, size_t operation, size_t job) {
    js_candidate best = candidates_of(s, operation)[0];
    for (size_t i = 1; i < count_of(s, operation); i++) {
        js_candidate other = candidates_of(s, operation)[i];
        double ours = machine_priority(s, operation, job, best);
        double theirs = machine_priority(s, operation, job, other);
        if (theirs > ours || (theirs == ours && other.machine < best.machine &&
                              !s->instance->keeps_candidate_order)) {
            best = other;
        }
    }
    s->states[operation] = (progress){QUEUED, job, s->now, best.time};
    s->schedule[operation].machine = best.machine;
}

/* SIZE_MAX if the machine is busy or has no queue. */
static size_t best_of(const shop *s, size_t machine) {
    machine_sums m = sums_of(s, machine);
    size_t best = SIZE_MAX;
    double best_priority = 0;
    for (size_t i = 0; !m.running && i < s->instance->operation_count; i++) {
        if (s->states[i].stage == QUEUED && s->schedule[i].machine == machine) {
            double priority = operation_priority(s, i, m);
            if (best == SIZE_MAX || priority > best_priority) {
                best = i;
                best_priority = priority;
            }
        }
    }
    return best;
}

static void start_one(shop *s, size_t machine) {
    size_t best = best_of(s, machine);
    for (size_t i = 0; i < s->instance->operation_count; i++) {
        best = s->states[i].stage == PICKED && s->schedule[i].machine == machine ? i : best;
    }
    if (best != SIZE_MAX) {
        s->states[best].stage = RUNNING;
        s->schedule[best].start = s->now;
        s->schedule[best].end = s->now + s->states[best].time;
    }
}

static double next_instant(const shop *s, size_t released) {
    double next = s->instance->jobs[released].release;
    for (size_t i = 0; i < s->instance->operation_count; i++) {
        next = s->states[i].stage == RUNNING ? fmin(next, s->schedule[i].end) : next;
    }
    return next;
}

static void finish_and_route(shop *s, bool has_releases) {
    size_t ends = 0;
    size_t *left = js_array(s->instance->machine_count, sizeof *left); /* operation + 1 */
    MUST(left);
    for (size_t i = 0; i < s->instance->operation_count; i++) {
        if (s->states[i].stage == RUNNING && s->schedule[i].end == s->now) {
            s->states[i].stage = DONE;
            left[s->schedule[i].machine] = i + 1;
            ends++;
        }
    }
    for (size_t machine = 0; machine < s->instance->machine_count; machine++) {
        size_t next = left[machine];
        bool picks_first = s->instance->conventions.event_order == JS_PICK_FIRST && next > 0 &&
                           ends == 1 && !has_releases;
        if (picks_first && best_of(s, machine) != SIZE_MAX) {
            s->states[best_of(s, machine)].stage = PICKED;
        }
        if (next > 0 && next < s->instance->jobs[s->states[next - 1].job + 1].first_operation) {
            route(s, next, s->states[next - 1].job);
        }
    }
    free(left);
}

js_placement *literal_schedule(const js_instance *instance, const js_policy *policy) {
    shop s = {instance, policy, js_array(instance->operation_count, sizeof(progress)),
              js_array(instance->operation_count, sizeof(js_placement)), 0};
    MUST(s.states && s.schedule);
    size_t released = 0;
    while (isfinite(s.now = next_instant(&s, released))) {
        finish_and_route(&s, instance->jobs[released].release == s.now);
        for (; instance->jobs[released].release == s.now; released++) {
            route(&s, instance->jobs[released].first_operation, released);
        }
        for (size_t machine = 0; machine < instance->machine_count; machine++) {
            start_one(&s, machine);
        }
    }
    free(s.states);
    return s.schedule;
}

js_placement *product_schedule(const js_instance *instance, const js_policy *policy, bool jit) {
    js_placement *schedule = js_array(instance->operation_count, sizeof *schedule);
    js_source source = {.instance = (js_instance *)instance};
    js_run_result result;
    MUST(schedule && js_schedule_instance(
                         &source, policy,
                         (js_evaluator_settings){jit ? JS_ENGINE_JIT : JS_ENGINE_INTERP, .seed = 1},
                         schedule, NULL, &result, &failure));
    REQUIRE(result.status == JS_RUN_COMPLETE && result.operations == instance->operation_count,
            "the run ended after %zu of %zu operations", result.operations,
            instance->operation_count);
    return schedule;
}

/* A shop that keeps to no plan: random events, possible or not. Its own records say which must be
 * taken, and what each terminal is. A spy in the place of an export shows what the rules see.
 * Times are sixteenths, so sums are exact; a time's fraction gives away its machine, and a weight
 * its job. */
#include "base/random.h"
#include "jitshop/jitshop.h"
#include "rule/interface.h"
#include "support/check.h"

#include <math.h>

enum { MACHINES = 4, JOBS = 14, STEPS = 3, NONE = -1, MOST_CALLS = 32 };
enum { PT = 1, OL = 2, TIS = 4, TIQ = 5, TDD = 6, W = 9, WINQ = 11 };
enum { WQT = 1, WQS, WQD, WPT, WTW, WD, WRL, WTN };

static const char *const machine_names[MACHINES] = {"a", "b", "c", "d"};
static const char *const job_names[JOBS] = {"0", "1", "2", "3",  "4",  "5",  "6",
                                            "7", "8", "9", "10", "11", "12", "13"};
static const double opening_time = 1000;

typedef struct {
    jitshop_job_stage stage;
    int step;
    int machine;
    double release, due, joined;
    double times[STEPS][MACHINES]; /* 0 where the machine is no candidate */
} job_book;

typedef struct {
    bool down;
    int running, advised;
    double planned_left, busy, waited, started;
} machine_book;

static js_random chance;
static double now;
static job_book jobs[JOBS];
static machine_book machines[MACHINES];

static struct {
    double rows[JOBS][32];
    size_t count, choice;
} calls[MOST_CALLS];
static size_t calls_made, calls_checked;

static int draw(int bound) {
    return (int)js_random_below(&chance, (size_t)bound);
}

static size_t spy(const void *rows, size_t count) {
    memcpy(calls[calls_made].rows, rows, count * sizeof *calls->rows);
    calls[calls_made].count = count;
    calls[calls_made].choice = js_random_below(&chance, count);
    return calls[calls_made++].choice;
}

typedef struct {
    double length, work, waited;
} queue_totals;

static queue_totals queue_of(int machine) {
    queue_totals totals = {0, machines[machine].planned_left, 0};
    for (const job_book *job = jobs; job < jobs + JOBS; job++) {
        if (job->stage == JITSHOP_JOB_QUEUED && job->machine == machine) {
            totals.length++;
            totals.work += job->times[job->step][machine];
            totals.waited += now - job->joined;
        }
    }
    return totals;
}

static size_t count_candidates(const double *times, bool only_up) {
    size_t count = 0;
    for (int i = 0; i < MACHINES; i++) {
        count += times[i] > 0 && !(only_up && machines[i].down);
    }
    return count;
}

static double work_in_next_queue(const job_book *job) {
    if (job->step + 1 == STEPS) {
        return 0;
    }
    const double *times = job->times[job->step + 1];
    double least = INFINITY;
    for (int i = 0; i < MACHINES; i++) {
        if (times[i] > 0 && (!machines[i].down || count_candidates(times, true) == 0)) {
            least = fmin(least, queue_of(i).work);
        }
    }
    return least;
}

static void check_route(job_book *job, int chosen) {
    const double *times = job->times[job->step];
    size_t up = count_candidates(times, true);
    REQUIRE(job->stage == JITSHOP_JOB_WAITING && times[chosen] > 0 &&
                (!machines[chosen].down || count_candidates(times, false) == 1),
            "a bad route");
    for (size_t i = 0; up > 1 && i < up; i++) {
        const double *seen = calls[calls_checked].rows[i];
        int number = (int)(16 * fmod(seen[WPT], 1));
        const machine_book *machine = &machines[number];
        queue_totals queue = queue_of(number);
        REQUIRE(calls[calls_checked].count == up && !machine->down &&
                    (i == calls[calls_checked].choice) == (number == chosen),
                "bad candidates");
        NEAR(seen[WQT], queue.work, 0);
        NEAR(seen[WQS], queue.length, 0);
        NEAR(seen[WQD], queue.waited, 0);
        NEAR(seen[WTW], machine->busy, 0);
        NEAR(seen[WD], now - machine->busy, 0);
        NEAR(seen[WRL], now > 0 ? machine->waited / now : 0, 0);
        NEAR(seen[WTN], machine->started, 0);
    }
    calls_checked += up > 1;
    job->stage = JITSHOP_JOB_QUEUED;
    job->machine = chosen;
    job->joined = now;
}

static void check_advice(int chosen, int number) {
    machine_book *machine = &machines[number];
    size_t length = (size_t)queue_of(number).length;
    REQUIRE(!machine->down && machine->running == NONE && machine->advised == NONE &&
                jobs[chosen].stage == JITSHOP_JOB_QUEUED && jobs[chosen].machine == number,
            "bad advice");
    for (size_t i = 0; length > 1 && i < length; i++) {
        const double *seen = calls[calls_checked].rows[i];
        const job_book *job = &jobs[(int)seen[W]];
        REQUIRE(calls[calls_checked].count == length &&
                    (i == calls[calls_checked].choice) == (job == &jobs[chosen]),
                "a bad queue");
        NEAR(seen[PT], job->times[job->step][number], 0);
        NEAR(seen[OL], STEPS - job->step, 0);
        NEAR(seen[TIS], now - job->release, 0);
        NEAR(seen[TIQ], now - job->joined, 0);
        NEAR(seen[TDD], job->due - now, 0);
        NEAR(seen[WINQ], work_in_next_queue(job), 0);
    }
    calls_checked += length > 1;
    machine->advised = chosen;
}

static void check_nothing_is_overlooked(const jitshop_dispatcher *dispatcher) {
    for (int i = 0; i < MACHINES; i++) {
        const machine_book *m = &machines[i];
        REQUIRE(m->down || m->running != NONE || m->advised != NONE || queue_of(i).length == 0,
                "machine %d idles", i);
        NEAR(jitshop_dispatcher_machine(dispatcher, (size_t)i).work, queue_of(i).work, 0);
    }
    for (int i = 0; i < JOBS; i++) {
        REQUIRE(jitshop_dispatcher_job(dispatcher, job_names[i]).stage == jobs[i].stage &&
                    (jobs[i].stage != JITSHOP_JOB_WAITING ||
                     count_candidates(jobs[i].times[jobs[i].step], true) == 0),
                "job %d", i);
    }
}

static size_t check_decisions(jitshop_dispatcher *dispatcher) {
    const jitshop_decision *decisions = NULL;
    calls_made = calls_checked = 0;
    size_t count = jitshop_dispatcher_decide(dispatcher, &decisions);
    for (size_t i = 0; i < count; i++) {
        int job = (int)strtol(decisions[i].job, NULL, 10);
        NEAR((double)decisions[i].operation, jobs[job].step + 1, 0);
        if (decisions[i].action == JITSHOP_ROUTE) {
            check_route(&jobs[job], decisions[i].machine[0] - 'a');
        } else {
            check_advice(job, decisions[i].machine[0] - 'a');
        }
    }
    REQUIRE(calls_checked == calls_made, "a rule was asked without need");
    check_nothing_is_overlooked(dispatcher);
    return calls_made;
}

static void pass_time(double span) {
    for (int i = 0; i < MACHINES; i++) {
        machines[i].waited += span * queue_of(i).length;
        if (machines[i].running != NONE && !machines[i].down) {
            machines[i].busy += span;
            machines[i].planned_left = fmax(0, machines[i].planned_left - span);
        }
    }
    now += span;
}

static void take_out(int job, jitshop_job_stage next) {
    for (machine_book *m = machines; m < machines + MACHINES; m++) {
        m->advised = m->advised == job ? NONE : m->advised;
        m->planned_left = m->running == job ? 0 : m->planned_left;
        m->running = m->running == job ? NONE : m->running;
    }
    jobs[job].stage = next;
}

static bool is_possible(jitshop_event_kind kind, const job_book *job, int machine) {
    switch (kind) {
    case JITSHOP_JOB_RELEASED:
        return job->stage == JITSHOP_JOB_ABSENT;
    case JITSHOP_OPERATION_STARTED:
        return (job->stage == JITSHOP_JOB_WAITING || job->stage == JITSHOP_JOB_QUEUED) &&
               job->times[job->step][machine] > 0 && !machines[machine].down &&
               machines[machine].running == NONE;
    case JITSHOP_OPERATION_FINISHED:
        return job->stage == JITSHOP_JOB_RUNNING && job->machine == machine;
    case JITSHOP_JOB_CANCELLED:
        return job->stage != JITSHOP_JOB_ABSENT;
    default:
        return machines[machine].down == (kind == JITSHOP_MACHINE_UP);
    }
}

static void book_breakdown(int machine, bool keep_queue) {
    machines[machine].down = true;
    machines[machine].advised = NONE;
    for (int i = 0; !keep_queue && i < JOBS; i++) {
        if (jobs[i].stage == JITSHOP_JOB_QUEUED && jobs[i].machine == machine &&
            count_candidates(jobs[i].times[jobs[i].step], false) > 1) {
            take_out(i, JITSHOP_JOB_WAITING);
        }
    }
}

static void book(const jitshop_event *event, int job, int machine, const job_book *new_job) {
    switch (event->kind) {
    case JITSHOP_JOB_RELEASED:
        jobs[job] = *new_job;
        break;
    case JITSHOP_OPERATION_STARTED:
        take_out(job, JITSHOP_JOB_RUNNING);
        jobs[job].machine = machine;
        machines[machine].running = job;
        machines[machine].advised = NONE;
        machines[machine].planned_left = jobs[job].times[jobs[job].step][machine] - event->age;
        machines[machine].started++;
        break;
    case JITSHOP_OPERATION_FINISHED:
        take_out(job, ++jobs[job].step < STEPS ? JITSHOP_JOB_WAITING : JITSHOP_JOB_ABSENT);
        break;
    case JITSHOP_JOB_CANCELLED:
        take_out(job, JITSHOP_JOB_ABSENT);
        break;
    case JITSHOP_MACHINE_DOWN:
        book_breakdown(machine, event->keep_queue);
        break;
    default:
        machines[machine].down = false;
    }
}

static job_book draw_job(jitshop_event *event) {
    static jitshop_candidate candidates[STEPS][MACHINES];
    static jitshop_operation operations[STEPS];
    job_book job = {.stage = JITSHOP_JOB_WAITING,
                    .release = event->time - opening_time - event->age,
                    .due = event->due - opening_time};
    for (int step = 0; step < STEPS; step++) {
        size_t count = 0;
        for (int i = 0, sure = draw(MACHINES); i < MACHINES; i++) {
            if (i == sure || draw(3) == 0) {
                job.times[step][i] = 1 + draw(9) + i / 16.0;
                candidates[step][count++] =
                    (jitshop_candidate){machine_names[i], job.times[step][i], 0};
            }
        }
        operations[step] = (jitshop_operation){candidates[step], count};
    }
    event->operations = operations;
    event->operation_count = STEPS;
    return job;
}

static jitshop_event_kind draw_kind(void) {
    static const jitshop_event_kind rare[] = {JITSHOP_MACHINE_DOWN, JITSHOP_MACHINE_UP,
                                              JITSHOP_MACHINE_UP, JITSHOP_MACHINE_UP,
                                              JITSHOP_JOB_CANCELLED};
    static const jitshop_event_kind usual[] = {JITSHOP_JOB_RELEASED, JITSHOP_OPERATION_STARTED,
                                               JITSHOP_OPERATION_FINISHED};
    return draw(6) == 0 ? rare[draw(JS_COUNT(rare))] : usual[draw(JS_COUNT(usual))];
}

static void tell_something(jitshop_dispatcher *dispatcher) {
    int machine = draw(MACHINES);
    int likely =
        machines[machine].running != NONE ? machines[machine].running : machines[machine].advised;
    int job = likely != NONE && draw(2) == 0 ? likely : draw(JOBS);
    double span = draw(3);
    jitshop_event event = {.kind = draw_kind(),
                           .time = opening_time + now + span,
                           .job = job_names[job],
                           .machine = machine_names[machine],
                           .weight = job,
                           .weightless = true};
    event.due = event.time + draw(50);
    event.age = draw(2);
    event.keep_queue = draw(2) == 0;
    job_book new_job = draw_job(&event);
    if (is_possible(event.kind, &jobs[job], machine)) {
        MUST(jitshop_dispatcher_tell(dispatcher, &event, &public_failure));
        pass_time(span);
        book(&event, job, machine, &new_job);
        return;
    }
    char *before = draw(8) == 0 ? jitshop_dispatcher_save(dispatcher, &public_failure) : NULL;
    REFUSES(jitshop_dispatcher_tell(dispatcher, &event, &public_failure), "'");
    char *after = before ? jitshop_dispatcher_save(dispatcher, &public_failure) : NULL;
    REQUIRE(!before || strcmp(before, after) == 0, "a rejected event changed\n%s\nto\n%s", before,
            after);
    free(before);
    free(after);
}

static jitshop_dispatcher *restart(jitshop_dispatcher *dispatcher, const jitshop_policy *policy) {
    char *state = jitshop_dispatcher_save(dispatcher, &public_failure);
    jitshop_dispatcher_destroy(dispatcher);
    dispatcher = jitshop_dispatcher_restore(policy, state, NULL, 0, NULL, &public_failure);
    MUST(dispatcher);
    char *again = jitshop_dispatcher_save(dispatcher, &public_failure);
    REQUIRE(strcmp(state, again) == 0, "restoring changed\n%s\nto\n%s", state, again);
    free(state);
    free(again);
    return dispatcher;
}

Test(shop, rules_see_the_truth_whatever_happens) {
    const struct jitshop_export spies = {
        1,
        {"", "spy", "PT+OL+TIS+TIQ+TDD+W+WINQ", "WQT+WQS+WQD+WPT+WTW+WD+WRL+WTN", "", "", "", ""},
        {{NULL, spy}, {NULL, spy}},
        NULL};
    jitshop_policy *policy = jitshop_policy_from_export(&spies, &public_failure);
    jitshop_dispatcher *dispatcher = jitshop_dispatcher_create(policy, machine_names, MACHINES,
                                                               opening_time, NULL, &public_failure);
    MUST(dispatcher);
    for (int i = 0; i < MACHINES; i++) {
        machines[i].running = machines[i].advised = NONE;
    }
    size_t asked = 0;
    for (size_t step = 0; step < 40000; step++) {
        tell_something(dispatcher);
        if (step < 20000 && draw(100) == 0) { /* the rest runs long enough to fill the job table */
            dispatcher = restart(dispatcher, policy);
        }
        asked += draw(3) > 0 ? check_decisions(dispatcher) : 0;
    }
    cr_assert(asked > 3000, "rules were asked only %zu times", asked);
    jitshop_dispatcher_destroy(dispatcher);
    jitshop_policy_destroy(policy);
}
